using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>A row of the port <c>areas</c>.</summary>
internal sealed record AreaRow
{
    [Description("The area's name.")]
    public required string Area { get; init; }

    [Description("Its southern end, such as a latitude.")]
    public required double South { get; init; }

    [Description("Its northern end, which is the next area's southern one.")]
    public required double North { get; init; }

    [Description("The fleet that fishes it. Each fleet has a catchability, q_FLEET.")]
    public required string Fleet { get; init; }
}

/// <summary>A row of the port <c>releases</c>.</summary>
internal sealed record ReleaseRow
{
    [Description("The cohort, such as its year of return.")]
    public required string Cohort { get; init; }

    [Description("Tagged fish released.")]
    [Limits(AtLeast = 2, AtMost = 1e9, Remedy = "It may be in thousands or millions. Give the number of fish.")]
    public required double Released { get; init; }
}

/// <summary>The columns of any row that is about one week and area.</summary>
internal abstract record CellRow
{
    [Description("The week of the season, from 1.")]
    [Limits(
        AtLeast = 1,
        AtMost = CohoSettings.MostWeeks,
        Remedy = "It may be a day or a date. Number the weeks from 1."
    )]
    public required int Week { get; init; }

    [Description("One of the areas.")]
    public required string Area { get; init; }
}

/// <summary>The columns that past and planned effort share.</summary>
internal abstract record EffortCell : CellRow
{
    [Description("Such as boat days. An absent row means none.")]
    [Limits(AtLeast = 0, AtMost = 1e12, Remedy = "It may be a log or a code. Give the effort itself.")]
    public required double Effort { get; init; }

    [Description("The fleet, if it is not the area's own.")]
    public string? Fleet { get; init; }
}

/// <summary>A row of the model's port <c>effort</c>.</summary>
internal sealed record EffortRow : EffortCell
{
    [Description("One of the cohorts released.")]
    public required string Cohort { get; init; }
}

/// <summary>A row of the port <c>effort</c> of <c>coho.plans</c>.</summary>
internal sealed record PlannedEffortRow : EffortCell
{
    [Description("The plan's name.")]
    public required string Plan { get; init; }
}

/// <summary>A row of the port <c>recoveries</c>.</summary>
internal sealed record RecoveryRow : CellRow
{
    [Description("One of the cohorts released.")]
    public required string Cohort { get; init; }

    [Description(
        "Tags recovered, expanded for sampling. An absent row means zero, and an empty cell means not sampled."
    )]
    [Limits(AtLeast = 0, Remedy = "It may be a log, or a code for not sampled. Give the tags, or empty the cell.")]
    public required double? Recoveries { get; init; }

    [Description("For 'likelihood: sampled': the share of these fish that were searched for tags.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = CohoSettings.ShareRemedy)]
    public double? SampledShare { get; init; }

    [Description("The tags found before expansion, which give the share where 'sampled_share' does not.")]
    [Limits(AtLeast = 0)]
    public double? TagsFound { get; init; }

    /// <summary>The sampled share that this row gives or implies, if any.</summary>
    public double? Share()
    {
        if (SampledShare is not null)
            return SampledShare;

        return TagsFound is { } found && Recoveries is > 0 and var expanded ? Math.Min(1, found / expanded) : null;
    }
}
