using Pipeline.Engine.Reference;

namespace Pipeline.Host.Terminal;

/// <summary>The stage reference, for the terminal and as docs/stages.md.</summary>
internal static class ReferencePages
{
    public static void PrintList(IReadOnlyList<StageReference> stages)
    {
        var width = stages.Max(stage => stage.Name.Length) + 2;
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
            PrintFields(port.Columns, "    ");
        }

        if (stage.Settings.Count > 0)
            Screen.Line("\nSettings (with)");
        PrintFields(stage.Settings, "  ");
        Screen.Line("\nTables");
        foreach (var table in stage.Tables)
            Screen.Paragraph($"  {table.Name}: ", table.Description);
    }

    public static void PrintMarkdown(IReadOnlyList<StageReference> stages)
    {
        Screen.Line(
            "# Stage reference\n\nMade by `./pipeline stages --markdown > docs/stages.md` from the stages' own declarations."
        );
        foreach (var stage in stages)
        {
            Screen.Line($"\n## `{stage.Name}`\n\n{stage.Description}");
            PrintTable(
                "Port | Takes | Meaning",
                stage.Ports.Select(port => new[] { $"`{port.Name}`", Takes(port), port.Description })
            );
            PrintTable(
                "Port | Column | Type | Needed | Meaning",
                stage.Ports.SelectMany(port => port.Columns.Select(column => Cells(column).Prepend($"`{port.Name}`")))
            );
            PrintTable("Setting | Type | Default | Meaning", stage.Settings.Select(Cells));
            PrintTable("Table | Holds", stage.Tables.Select(table => new[] { $"`{table.Name}`", table.Description }));
        }
    }

    private static string Takes(PortReference port) => port.Takes + (port.Optional ? ", optional" : "");

    private static string[] Cells(FieldReference field) =>
        [$"`{field.Name}`", field.Type, field.Default, field.Description];

    private static void PrintFields(IReadOnlyList<FieldReference> fields, string indent)
    {
        var width = fields.Select(field => field.Name.Length).DefaultIfEmpty().Max() + 2;
        foreach (var field in fields)
            Screen.Paragraph(
                indent + field.Name.PadRight(width),
                $"{field.Description} [{field.Type}; {field.Default}]"
            );
    }

    private static void PrintTable(string header, IEnumerable<IEnumerable<string>> rows)
    {
        var lines = rows.Select(row =>
                $"| {string.Join(" | ", row.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |"
            )
            .ToList();
        if (lines.Count > 0)
            Screen.Line(
                $"\n| {header} |\n|{string.Concat(header.Split('|').Select(_ => "---|"))}\n{string.Join('\n', lines)}"
            );
    }
}
