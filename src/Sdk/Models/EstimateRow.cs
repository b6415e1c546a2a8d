using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The row type for a port that takes an earlier stage's table <c>estimates</c>. It asks for fewer columns than
/// <see cref="Models.Estimate"/> writes, so that users can also type such a table themselves.
/// </summary>
public sealed record EstimateRow
{
    /// <summary>The quantity's name.</summary>
    [Description("The parameter's name.")]
    public required string Parameter { get; init; }

    /// <summary>Its estimate, or null if the fit gave none.</summary>
    [Description("Its value.")]
    public required double? Estimate { get; init; }

    /// <summary>Its standard error, if known.</summary>
    [Description("Its standard error.")]
    [Limits(AtLeast = 0)]
    public double? Sd { get; init; }

    /// <summary>The lower end of its 95% interval, if known.</summary>
    [Description("The lower end of its 95% interval.")]
    [Named("q2.5")]
    public double? Lower { get; init; }

    /// <summary>The upper end of its 95% interval, if known.</summary>
    [Description("The upper end.")]
    [Named("q97.5")]
    public double? Upper { get; init; }

    /// <summary>The names of the parameters that a port has rows for.</summary>
    public static IReadOnlyCollection<string> Names(ITableSource tables, string port) =>
        [.. tables.Rows<EstimateRow>(port).Select(row => row.Parameter)];

    /// <summary>Reads from a port the estimates of the parameters named, in that order.</summary>
    /// <exception cref="InputException">A parameter has no estimate, or has more than one row.</exception>
    public static double[] Values(ITableSource tables, string port, IEnumerable<string> names)
    {
        var estimatesByName = tables.Rows<EstimateRow>(port).ToLookup(row => row.Parameter, row => row.Estimate);
        return [.. names.Select(OnlyEstimate)];

        double OnlyEstimate(string name)
        {
            var estimates = estimatesByName[name].ToList();
            if (estimates is [double only])
                return only;

            throw new InputException(
                Place.InTable(port),
                $"'{name}' needs one row with an estimate. Give the estimates of this model's own fit."
            );
        }
    }
}
