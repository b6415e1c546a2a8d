using Pipeline.Engine.Reference;

namespace Pipeline.Host.Terminal;

/// <summary>The stage reference, for the terminal and as docs/stages.md.</summary>
internal static class ReferencePages
{
    /// <summary>The spaces between the longest name of a list and its description.</summary>
    private const int Gap = 2;

    public static void PrintList(IReadOnlyList<StageReference> stages)
    {
        var width = stages.Max(stage => stage.Name.Length) + Gap;
        foreach (var stage in stages)
            Screen.Paragraph(stage.Name.PadRight(width), stage.Description);
        Screen.Line("\n'pipeline stages NAME' gives a stage's ports, settings and tables.");
    }

    public static void PrintStage(StageReference stage)
    {
        Screen.Paragraph($"{stage.Name}: ", stage.Description);

        if (stage.Ports.Count > 0)
            Screen.Line("\nPorts (needs)");
        foreach (var port in stage.Ports)
        {
            Screen.Paragraph($"  {port.Name} ", $"({Takes(port)}) {port.Description}");
            PrintFields(port.Columns, indent: "    ");
        }

        if (stage.Settings.Count > 0)
            Screen.Line("\nSettings (with)");
        PrintFields(stage.Settings, indent: "  ");

        Screen.Line("\nTables");
        foreach (var table in stage.Tables)
            Screen.Paragraph($"  {table.Name}: ", table.Description);
    }

    public static void PrintMarkdown(IReadOnlyList<StageReference> stages)
    {
        Screen.Line(
            "# Stage reference\n\n"
                + "Made by `./pipeline stages --markdown > docs/stages.md` from the stages' own declarations."
        );
        foreach (var stage in stages)
            PrintMarkdownSection(stage);
    }

    private static string Takes(PortReference port) => port.Optional ? $"{port.Takes}, optional" : port.Takes;

    private static void PrintFields(IReadOnlyList<FieldReference> fields, string indent)
    {
        if (fields.Count == 0)
            return;

        var width = fields.Max(field => field.Name.Length) + Gap;
        foreach (var field in fields)
        {
            var label = indent + field.Name.PadRight(width);
            Screen.Paragraph(label, $"{field.Description} [{field.Type}; {field.Default}]");
        }
    }

    private static void PrintMarkdownSection(StageReference stage)
    {
        var ports = stage.Ports.Select(port => new[] { Code(port.Name), Takes(port), port.Description });
        var columns = stage.Ports.SelectMany(ColumnRows);
        var settings = stage.Settings.Select(FieldCells);
        var tables = stage.Tables.Select(table => new[] { Code(table.Name), table.Description });

        Screen.Line($"\n## {Code(stage.Name)}\n\n{stage.Description}");
        PrintMarkdownTable(["Port", "Takes", "Meaning"], ports);
        PrintMarkdownTable(["Port", "Column", "Type", "Needed", "Meaning"], columns);
        PrintMarkdownTable(["Setting", "Type", "Default", "Meaning"], settings);
        PrintMarkdownTable(["Table", "Holds"], tables);
    }

    private static IEnumerable<string[]> ColumnRows(PortReference port)
    {
        foreach (var column in port.Columns)
            yield return [Code(port.Name), .. FieldCells(column)];
    }

    private static string[] FieldCells(FieldReference field) =>
        [Code(field.Name), field.Type, field.Default, field.Description];

    private static string Code(string name) => $"`{name}`";

    /// <summary>A table with no rows is left out.</summary>
    private static void PrintMarkdownTable(string[] headers, IEnumerable<string[]> rows)
    {
        var lines = rows.Select(MarkdownRow).ToList();
        if (lines.Count == 0)
            return;

        var rule = "|" + string.Concat(Enumerable.Repeat("---|", headers.Length));
        Screen.Line(string.Join('\n', ["", MarkdownRow(headers), rule, .. lines]));
    }

    private static string MarkdownRow(string[] cells)
    {
        var escaped = cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal));
        return $"| {string.Join(" | ", escaped)} |";
    }
}
