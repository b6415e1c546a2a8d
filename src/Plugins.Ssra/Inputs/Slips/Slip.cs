using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs.Slips;

/// <summary>
/// The warnings for values that are possible, but far likelier to be a slip of unit or scale. Any such slip can change
/// the answer severalfold.
/// </summary>
internal static class Slip
{
    /// <summary>A CV above this is beyond any useful survey's, and the best surveys' are above it in percent.</summary>
    public const double HighestCv = 1.5;

    /// <summary>The remedy for a setting that is out of range, and may have been given in percent.</summary>
    public const string NotPercent = "If it is a percentage, divide it by 100.";

    /// <summary>A weight or a count that seems to be in the wrong unit.</summary>
    public static Finding OfUnit(string message, Place? place = null) => Grave("odd-units", message, place);

    /// <summary>A value that seems to be a percentage, a logarithm, or out of scale with its neighbours.</summary>
    public static Finding OfScale(string message, Place place) => Grave("unit-slip", message, place);

    /// <summary>The cause and the remedy, to end a message about a value that seems to be a percentage.</summary>
    public static string IfPercent(double value) =>
        $"If it is a percentage, divide by 100: write {Words.Number(value / 100)} for {Words.Number(value)}%.";

    /// <summary>The same for a whole column, which <c>ingest</c> can scale.</summary>
    public static string IfPercentColumn(string column) =>
        $"If they are percentages, divide by 100, as the ingest setting 'scale: {{ {column}: 0.01 }}' does.";

    public static double Median(IEnumerable<double> values) => Sample.Quantile(Sample.Sorted([.. values]), 0.5);

    private static Finding Grave(string code, string message, Place? place) =>
        Finding.Warning(code, message, place) with
        {
            Harm = Harm.Grave,
        };
}
