using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The two ways of stating the spread of a lognormal variable.</summary>
internal static class Lognormal
{
    /// <summary>The standard deviation of the log of a variable that has this CV.</summary>
    public static double SdOfLog(double cv) => Math.Sqrt(Portable.Log1P(cv * cv));

    /// <summary>The CV of a variable whose log has this standard deviation.</summary>
    public static double Cv(double sdOfLog) => Math.Sqrt(Portable.ExpM1(sdOfLog * sdOfLog));
}
