using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Sdk.Models;

/// <summary>As much of a table <c>estimates</c> as a later stage reads, so that users can also type one.</summary>
public sealed record EstimateRow
{
    [Description("The parameter's name.")]
    public required string Parameter { get; init; }

    [Description("Its value.")]
    public required double? Estimate { get; init; }

    [Description("Its standard error.")]
    [Limits(AtLeast = 0)]
    public double? Sd { get; init; }

    [Description("The lower end of its 95% interval.")]
    [Named("q2.5")]
    public double? Lower { get; init; }

    [Description("The upper end.")]
    [Named("q97.5")]
    public double? Upper { get; init; }

    /// <summary>The estimates of the parameters named, in that order.</summary>
    /// <exception cref="InputException">One has no value, or two.</exception>
    public static double[] Values(ITableSource tables, string port, IEnumerable<string> names)
    {
        var rows = tables.Rows<EstimateRow>(port).ToLookup(row => row.Parameter, row => row.Estimate);
        return
        [
            .. names.Select(name =>
                rows[name].ToList() is [{ } value]
                    ? value
                    : throw new InputException(
                        Place.InTable(port),
                        $"'{name}' needs one row with an estimate. Give the estimates of this model's own fit."
                    )
            ),
        ];
    }
}
