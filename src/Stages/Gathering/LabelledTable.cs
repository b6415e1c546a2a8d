using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Gathering;

/// <summary>A table, with the labels of the instance or group that it comes from.</summary>
internal sealed record LabelledTable(IReadOnlyDictionary<string, string> Labels, Table Table)
{
    /// <summary>The tables one below another, after a column for each label. It is empty where one lacks it.</summary>
    public static Table Stack(List<LabelledTable> parts)
    {
        var labelNames = parts.SelectMany(part => part.Labels.Keys).Distinct().ToList();
        return Table.Stack(parts.Select(part => part.WithLabelColumns(labelNames)));
    }

    /// <summary>A table that already has a column of a label's name keeps its own.</summary>
    private Table WithLabelColumns(List<string> labelNames)
    {
        var labelColumns = labelNames.Where(name => Table.Find(name) is null).Select(LabelColumn);
        return new Table([.. labelColumns, .. Table.Columns]);
    }

    private Column LabelColumn(string name) =>
        Column.OfText(name, Enumerable.Repeat(Labels.GetValueOrDefault(name), Table.RowCount));
}
