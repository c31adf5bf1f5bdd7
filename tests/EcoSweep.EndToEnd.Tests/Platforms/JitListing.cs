using System.Reflection;
using System.Text.RegularExpressions;
using EcoSweep.Ecology;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.EndToEnd.Tests.Platforms;

/// <summary>
/// The machine code that the JIT compiler made for the hot methods, which are those marked <see cref="Lanes.Hot"/>.
/// </summary>
internal sealed partial class JitListing
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly MethodBase[] Methods =
    [
        .. new[] { typeof(Lanes).Assembly, typeof(Model).Assembly }
            .SelectMany(assembly => assembly.GetTypes())
            .SelectMany(type => type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))),
    ];

    private static readonly HashSet<string> HotMethods = [.. Methods.Where(IsHot).Select(NameOf)];

    private static readonly HashSet<string> MeantInline = [.. Methods.Where(IsMeantInline).Select(NameOf)];

    private readonly ILookup<string, string> _code;

    public JitListing(string path) =>
        _code = File.ReadAllText(path).Split("; Assembly listing for method ").Skip(1)
            .Where(listing => listing.Split('\n')[0].Contains("(FullOpts)", StringComparison.Ordinal))
            .ToLookup(listing => MethodsNamedIn(listing.Split('\n')[0]).FirstOrDefault(""));

    /// <summary>The hot methods that never ran, and so cannot be judged.</summary>
    public IEnumerable<string> Missing => HotMethods.Where(method => !_code.Contains(method));

    /// <summary>The variables that make a process write its listing.</summary>
    public static Dictionary<string, string> Request(string path) => new()
    {
        ["DOTNET_JitDisasm"] = string.Join(' ', HotMethods.Select(method => method.Replace(":", "*:", StringComparison.Ordinal))),
        ["DOTNET_JitStdOutFile"] = path,
    };

    public string CodeOf(string method) => string.Concat(_code[method]);

    /// <summary>
    /// Each call from a hot method to a vector operation, an accessor, or a method marked <see cref="Lanes.Inline"/>.
    /// </summary>
    public IEnumerable<string> CallsThatShouldBeInlined() =>
        from caller in HotMethods
        from line in CodeOf(caller).Split('\n').Where(line => Call().IsMatch(line))
        from callee in MethodsNamedIn(line).Take(1)
        where VectorOperation().IsMatch(callee) || (MeantInline.Contains(callee) && !IsOverloadCalledOnPurpose(callee, line))
        select $"{caller} calls {callee}";

    /// <summary>Arm's listing does not name what is called, so there a needless call shows as one more than on x64.</summary>
    public IEnumerable<string> MoreCallsThan(JitListing other) =>
        from method in HotMethods
        let extra = Call().Count(CodeOf(method)) - Call().Count(other.CodeOf(method))
        where extra > 0
        select $"{method} makes {extra} more calls";

    /// <summary>Functions such as Exp have a vector form that is inlined, and a hot scalar form that is not.</summary>
    private static bool IsOverloadCalledOnPurpose(string callee, string line) =>
        HotMethods.Contains(callee) && !line.Contains("System.Numerics.Vector", StringComparison.Ordinal);

    private static bool IsHot(MethodBase method) =>
        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization);

    private static bool IsMeantInline(MethodBase method) =>
        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
        || (method.IsSpecialName && !method.IsVirtual && (!method.IsConstructor || method.DeclaringType.IsValueType));

    private static string NameOf(MethodBase method) => $"{method.DeclaringType.FullName}:{method.Name}";

    private static IEnumerable<string> MethodsNamedIn(string line) =>
        MethodName().Matches(line).Select(match => $"{match.Groups["type"]}:{match.Groups["method"]}");

    /// <summary>A call on x64 or Arm, unless to one of the runtime's helpers.</summary>
    [GeneratedRegex(@"^\s+(call|blr)\s+(?!CORINFO)\S", RegexOptions.Multiline)]
    private static partial Regex Call();

    [GeneratedRegex(@"(?<type>(EcoSweep|System)\.[\w.+`]+)(\[[^:]*\])?:(?<method>[\w.<>|]+)")]
    private static partial Regex MethodName();

    [GeneratedRegex(@"^System\.(Numerics\.Vector|Runtime\.Intrinsics\.|Math:(FusedMultiplyAdd|Sqrt|Abs))")]
    private static partial Regex VectorOperation();
}
