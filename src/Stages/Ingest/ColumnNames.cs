namespace Pipeline.Stages.Ingest;

/// <summary>
/// Gives each header of a file its column's name: the one in <c>rename</c>, or else its plain name. Parameters such as
/// r and R may differ only by case, so a table of draws that has such a pair keeps the case of them all.
/// </summary>
internal sealed class ColumnNames
{
    /// <summary>The columns that mark a table of draws. R's posterior package puts a dot before them.</summary>
    private static readonly string[] DrawNumbering = ["chain", "draw", "iteration", ".chain", ".draw", ".iteration"];

    private readonly HashSet<string> headers;
    private readonly IReadOnlyDictionary<string, string> rename;
    private readonly bool keepsCase;

    /// <param name="keepsCase">Whether the headers keep their case even if no two differ only by it.</param>
    public ColumnNames(HashSet<string> headers, IReadOnlyDictionary<string, string> rename, bool keepsCase)
    {
        this.headers = headers;
        this.rename = rename;
        this.keepsCase = keepsCase || (SomeDifferOnlyByCase() && AreOfDraws());
    }

    public string Of(string header) => Renamed(header) ?? OwnName(header);

    private bool SomeDifferOnlyByCase() => headers.Distinct(StringComparer.OrdinalIgnoreCase).Count() < headers.Count;

    private bool AreOfDraws() =>
        headers.Any(header => DrawNumbering.Contains(Renamed(header) ?? TableTidying.PlainName(header)));

    /// <summary>An old name that is spelt exactly as one header renames no other. Null if none matches.</summary>
    private string? Renamed(string header)
    {
        if (rename.TryGetValue(header, out var exactMatch))
            return exactMatch;

        var plainName = TableTidying.PlainName(header);
        foreach (var (oldName, newName) in rename)
        {
            if (!headers.Contains(oldName) && TableTidying.PlainName(oldName) == plainName)
                return newName;
        }

        return null;
    }

    private string OwnName(string header)
    {
        var plainName = TableTidying.PlainName(header);
        if (!keepsCase)
            return plainName;

        var isNumbering = DrawNumbering.Contains(plainName) && !headers.Contains(plainName);
        return isNumbering ? plainName : header;
    }
}
