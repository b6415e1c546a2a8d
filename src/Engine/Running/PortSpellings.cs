using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>
/// Decides which of a table's spellings reach a stage, and so count in its cache key. A port that declares its columns
/// gets what was typed only where it takes text. So retyping a length of 1.50 as 1.5 reruns no fit.
/// </summary>
internal static class PortSpellings
{
    /// <summary>The table as a port gets it.</summary>
    public static Table Apply(Table table, Port port)
    {
        if (port.RowType is null || !table.Columns.Any(column => column.HasSpellings))
            return table;

        Column AsTaken(Column column) => Reach(port, column.Name) ? column.AsLabels() : column.WithoutSpellings();
        return new Table(table.Columns.Select(AsTaken));
    }

    /// <summary>The hash of each column's spellings, by its name. Null if no column has any.</summary>
    public static Dictionary<string, string>? HashesOf(Table table)
    {
        Dictionary<string, string>? hashes = null;
        foreach (var column in table.Columns.Where(column => column.HasSpellings))
        {
            hashes ??= [];
            hashes.Add(column.Name, Hashes.Of(SpellingMetadata.Encode(column)));
        }

        return hashes;
    }

    /// <summary>A table's content hash, combined with the hashes of any spellings that reach the port.</summary>
    /// <param name="port">Null if all of them do.</param>
    public static string Identity(string contentHash, IReadOnlyDictionary<string, string>? spellingHashes, Port? port)
    {
        if (spellingHashes is null)
            return contentHash;

        List<string> texts = [contentHash];
        foreach (var (column, hash) in spellingHashes)
        {
            if (Reach(port, column))
                texts.AddRange(column, hash);
        }

        return texts.Count == 1 ? contentHash : Hashes.Of(texts);
    }

    /// <summary>Whether a port gets what was typed in a column.</summary>
    public static bool Reach(Port? port, string column) =>
        port?.RowType is null
        || Member.Of(port.RowType).Any(member => member.Name == column && member.Type == typeof(string));
}
