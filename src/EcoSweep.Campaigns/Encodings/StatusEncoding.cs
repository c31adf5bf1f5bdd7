using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>Between the models' statuses and the numbers that stand for them in journals and messages.</summary>
internal static class StatusEncoding
{
    public static StatusCode ToCode(this RunStatus status) => new((int)status);

    public static RunStatus ToStatus(this StatusCode code) => (RunStatus)code.Number;
}
