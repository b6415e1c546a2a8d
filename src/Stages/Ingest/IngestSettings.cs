using System.ComponentModel;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Ingest;

internal sealed record IngestSettings
{
    [Description("A CSV or Parquet file, relative to the pipeline file.")]
    public required InputFile File { get; init; }

    [Description("Where the data come from. The manifest keeps it for auditors.")]
    public string? Source { get; init; }

    [Description("A reason to doubt these data. Every run repeats it as a warning.")]
    public string? Caveat { get; init; }

    [Description("New names for columns, such as { Catch (t): landings }.")]
    public IReadOnlyDictionary<string, string> Rename { get; init; } = new Dictionary<string, string>();

    [Description("Keeps only the rows with these values, such as { species: pink, method: [aerial, ground] }. Columns go by their new names.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Filter { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    [Description("Keeps only the groups of rows that are long enough, such as { by: [stream, species], at_least: 10, distinct: year }.")]
    public GroupFilter? KeepGroups { get; init; }

    [Description("How many lines come before the header of a CSV file.")]
    [Limits(AtLeast = 0)]
    public int SkipRows { get; init; }

    [Description("What separates the cells of a CSV file. Detected if not set.")]
    public Delimiter? Delimiter { get; init; }

    [Description("The decimal mark of a CSV file. Detected if not set.")]
    public DecimalMark? Decimal { get; init; }
}

internal sealed record GroupFilter
{
    [Description("The columns that make a group.")]
    public required IReadOnlyList<string> By { get; init; }

    [Description("The fewest rows that a group needs.")]
    [Limits(AtLeast = 1)]
    public required int AtLeast { get; init; }

    [Description("A column whose different values are counted, in place of the rows.")]
    public string? Distinct { get; init; }
}
