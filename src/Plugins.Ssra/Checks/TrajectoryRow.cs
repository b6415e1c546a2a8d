using System.ComponentModel;

namespace Pipeline.Plugins.Ssra.Checks;

/// <summary>As much of the table <c>trajectories</c> as the checks read.</summary>
internal record TrajectoryRow
{
    [Description("The series.")]
    public required string Series { get; init; }

    [Description("The year.")]
    public required int Year { get; init; }

    [Description("Its unit.")]
    public string? Unit { get; init; }

    [Description("Its posterior median.")]
    public required double Estimate { get; init; }

    [Description("The observation of it, if any.")]
    public required double? Observed { get; init; }

    [Description("That observation's standard error.")]
    public required double? ObservedSe { get; init; }

    /// <summary>The name in brackets, if the series is of the given kind.</summary>
    public string? Of(string kind) =>
        Series.StartsWith($"{kind}[", StringComparison.Ordinal) ? Series[(kind.Length + 1)..^1] : null;
}
