using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest;

/// <summary>
/// Unicode writes è either as one character, or as e and then an accent, which text from a Mac or a PDF may have. The
/// two look the same, so a column that has a name in both forms is given the first throughout.
/// </summary>
internal static class Accents
{
    private const char FirstMark = '\u0300';
    private const char LastMark = '\u036F';

    /// <summary>Europe's Latin letters. The runtime cannot join them, since it is run without locale data.</summary>
    private static readonly Accent[] All =
    [
        new('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        new('\u0301', "AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        new('\u0302', "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        new('\u0303', "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        new('\u0304', "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        new('\u0306', "AaEeGgIiOoUu", "ĂăĔĕĞğĬĭŎŏŬŭ"),
        new('\u0307', "CcEeGgIZz", "ĊċĖėĠġİŻż"),
        new('\u0308', "AEIOUaeiouyY", "ÄËÏÖÜäëïöüÿŸ"),
        new('\u030A', "AaUu", "ÅåŮů"),
        new('\u030B', "OoUu", "ŐőŰű"),
        new('\u030C', "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        new('\u0327', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        new('\u0328', "AaEeIiUu", "ĄąĘęĮįŲų"),
    ];

    public static Table Unify(Table table) => table.WithColumns(table.Columns.Select(Unify));

    private static Column Unify(Column column)
    {
        if (column.Type != ColumnType.Text)
            return column;

        var rows = Enumerable.Range(0, column.Length);
        if (!rows.Select(column.Text).Any(HasSeparateMark))
            return column;

        var names = rows.Select(column.Text).ToHashSet();
        return Column.OfText(column.Name, rows.Select(column.Text).Select(Unified)).WithSpellingsOf(column);

        string? Unified(string? name)
        {
            var joined = HasSeparateMark(name) ? Joined(name!) : name;
            return names.Contains(joined) ? joined : name;
        }
    }

    private static bool HasSeparateMark(string? name) => name.AsSpan().ContainsAnyInRange(FirstMark, LastMark);

    private static string Joined(string name)
    {
        foreach (var accent in All.Where(accent => name.Contains(accent.Mark, StringComparison.Ordinal)))
        {
            foreach (var (letter, accented) in accent.Letters.Zip(accent.Accented))
                name = name.Replace($"{letter}{accent.Mark}", $"{accented}", StringComparison.Ordinal);
        }

        return name;
    }

    /// <param name="Accented">Each of <paramref name="Letters"/> with the mark, as one character.</param>
    private sealed record Accent(char Mark, string Letters, string Accented);
}
