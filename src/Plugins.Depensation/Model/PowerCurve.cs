using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>Recruits as a plain power of spawners, for where a rough curve will do.</summary>
internal static class PowerCurve
{
    /// <summary>The slope of log recruits on log spawners.</summary>
    public static double Power(Pair[] pairs)
    {
        var logSpawners = Array.ConvertAll(pairs, pair => Portable.Log(pair.Spawners));
        var logRecruits = Array.ConvertAll(pairs, pair => Portable.Log(pair.Recruits));
        if (Sample.IsConstant(logSpawners))
            return 0;

        return Sample.Covariance(logSpawners, logRecruits) / Sample.Variance(logSpawners);
    }

    /// <summary>The same, kept from 0 to 1, so that it is safe beyond the spawners that it was fitted to.</summary>
    public static double SafePower(Pair[] pairs) => Math.Clamp(Power(pairs), 0, 1);
}
