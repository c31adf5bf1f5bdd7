using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace EcoSweep.EndToEnd.Tests.Platforms;

public class VectorWidthTests
{
    [Fact]
    public async Task The_tool_runs_tuned_code_at_the_processors_own_width()
    {
        var run = await EveryModelRun.Native.Value;

        var widest = Vector512.IsHardwareAccelerated && OperatingSystem.IsLinux() ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;
        Assert.Equal((widest, true), (run.Lanes, run.InHardware));
        run.AssertTuned(AdvSimd.IsSupported);
    }

    /// <summary>Without AVX-512 there are also half as many registers. Two lanes are what Arm has.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(2)]
    [Trait(Group, Slow)]
    public async Task A_narrower_width_is_tuned_too_and_gives_the_same_bits(int lanes)
    {
        Assert.SkipUnless(Avx2.IsSupported, "needs AVX2");

        var run = await EveryModelRun.RunAsync(
            [Tool.Executable], new() { ["DOTNET_EnableAVX512"] = "0", ["DOTNET_MaxVectorTBitWidth"] = $"{64 * lanes}" });

        Assert.Equal((lanes, true), (run.Lanes, run.InHardware));
        Assert.Equal((await EveryModelRun.Native.Value).Tables, run.Tables);
        run.AssertTuned(isArm: false);
    }

    /// <summary>This also shows that the listing's check can fail.</summary>
    [Fact]
    [Trait(Group, Slow)]
    public async Task Without_vector_instructions_the_bits_are_still_the_same()
    {
        var run = await EveryModelRun.RunAsync([Tool.Executable], new() { ["DOTNET_EnableHWIntrinsic"] = "0" });

        Assert.False(run.InHardware);
        Assert.Equal((await EveryModelRun.Native.Value).Tables, run.Tables);
        Assert.NotEmpty(run.Listing.CallsThatShouldBeInlined());
    }
}
