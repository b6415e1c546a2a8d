using System.ComponentModel;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>The inputs of <c>escapement.streams</c>.</summary>
internal static class StreamPorts
{
    public const string Counts = SeriesInput.CountsPort;
    public const string Values = "values";
    public const string Totals = "totals";
    public const string Covariates = "covariates";

    public static IReadOnlyList<Port> All { get; } =
    [
        Port.Table<StreamCountRow>(Counts, "Counts of live fish, in any number of streams and species."),
        Port.Table<ValuesRow>(Values, "Stream life, efficiency and goals, in place of the settings.").OptionalLookUp(),
        Port.Table<TotalRow>(Totals, "Whole runs, as counted at a weir or fence, or by mark-recapture.")
            .OptionalLookUp(),
        Port.Table(Covariates, "Covariates of timing, with a row for each 'year', each 'stream', or each of both.")
            .Optional(),
    ];
}

/// <summary>The columns that state a stream life and an efficiency. An empty cell states nothing.</summary>
internal abstract record StatingRow
{
    [Description("The mean stream life, in days.")]
    [Limits(AtLeast = EscapementSettings.ShortestLife, AtMost = EscapementSettings.LongestLife, Remedy = Remedies.Life)]
    public double? StreamLife { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = Remedies.Cv)]
    public double? StreamLifeCv { get; init; }

    [Description("The share of the live fish that a survey sees.")]
    [Limits(Above = 0, AtMost = 2, Remedy = Remedies.Efficiency)]
    public double? ObserverEfficiency { get; init; }

    [Description("Its CV.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = Remedies.Cv)]
    public double? ObserverEfficiencyCv { get; init; }

    [Description("The escapement goal, in fish.")]
    [Limits(Above = 0)]
    public double? Goal { get; init; }
}

/// <summary>A row of the input <c>counts</c>, which is one survey.</summary>
internal sealed record StreamCountRow : StatingRow
{
    [Description("The day of the survey.")]
    public required DateOnly Date { get; init; }

    [Description("Live fish seen. An empty cell is a survey that was not made.")]
    [Limits(AtLeast = 0, AtMost = 1e9, Remedy = Remedies.Count)]
    public required double? Count { get; init; }

    [Description("The stream's name.")]
    public string? Stream { get; init; }

    [Description("The species.")]
    public string? Species { get; init; }

    [Description("The kind of survey, such as aerial.")]
    public string? Method { get; init; }

    [Description("The calendar year, or the run's. It is checked against the date.")]
    [Limits(AtLeast = 1000, AtMost = 3000, Remedy = Remedies.Year)]
    public int? Year { get; init; }
}

/// <summary>
/// A row of the input <c>values</c>. It applies to every survey that matches the keys that it fills in.
/// </summary>
internal sealed record ValuesRow : StatingRow
{
    [Description("The species, or empty for all.")]
    public string? Species { get; init; }

    [Description("The stream, or empty for all.")]
    public string? Stream { get; init; }

    [Description("The run's year, or empty for all.")]
    [Limits(AtLeast = 1000, AtMost = 3000, Remedy = Remedies.Year)]
    public int? Year { get; init; }

    [Description("The kind of survey, or empty for all.")]
    public string? Method { get; init; }
}

/// <summary>A row of the input <c>totals</c>.</summary>
internal sealed record TotalRow
{
    [Description("The stream, if the counts have several.")]
    public string? Stream { get; init; }

    [Description("The species, if the counts have several.")]
    public string? Species { get; init; }

    [Description("The run's year.")]
    [Limits(AtLeast = 1000, AtMost = 3000, Remedy = Remedies.Year)]
    public required int Year { get; init; }

    [Description("The whole run, in fish. A row with an empty cell is left out.")]
    [Limits(Above = 0, AtMost = 1e9, Remedy = "Leave the cell empty for a year with no total, or with no fish.")]
    public required double? Total { get; init; }

    [Description("Its CV. If empty, 0.05. It is taken to be at least 0.01.")]
    [Limits(AtLeast = 0, AtMost = 1, Remedy = Remedies.Cv)]
    public double? Cv { get; init; }
}
