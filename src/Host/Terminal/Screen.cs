using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pipeline.Host.Terminal;

/// <summary>Results go to standard output, and progress and errors to standard error.</summary>
internal static class Screen
{
    private const int Width = 110;

    private static JsonSerializerOptions JsonOptions =>
        field ??= new()
        {
            WriteIndented = true,
            NewLine = "\n",
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static void Line(string text = "") => Console.Out.WriteLine(Harmless(text));

    public static void Error(string text) => Console.Error.WriteLine(Harmless(text));

    public static void Json(object value) => Bytes(ToJson(value));

    public static byte[] ToJson(object value) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(value, JsonOptions), (byte)'\n'];

    /// <summary>For CSV and JSON, which are UTF-8 whatever the console's code page.</summary>
    public static void Bytes(byte[] bytes)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(bytes);
    }

    /// <summary>Text after a label, folded under itself on a terminal. Elsewhere it stays one line, for grep.</summary>
    public static void Paragraph(string label, string text)
    {
        var width = Console.IsOutputRedirected ? int.MaxValue : Math.Clamp(Console.WindowWidth - 1, 60, Width);
        var line = new StringBuilder(label);
        foreach (var word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > label.Length && line.Length + word.Length > width)
            {
                Line(line.ToString().TrimEnd());
                line.Clear().Append(' ', label.Length);
            }

            line.Append(word).Append(' ');
        }

        Line(line.ToString().TrimEnd());
    }

    /// <param name="alignsRight">Whether a column holds numbers.</param>
    public static void Grid(
        string[] headers,
        IEnumerable<string?[]> rows,
        Func<int, bool>? alignsRight = null,
        string indent = ""
    )
    {
        var lines = rows.Prepend(headers)
            .Select(row => Array.ConvertAll(row, cell => Harmless(cell ?? "").Replace('\n', ' ')))
            .ToList();
        var widths = headers.Select((_, i) => lines.Max(line => line[i].Length)).ToArray();
        foreach (var line in lines)
            Line(
                indent
                    + string.Join(
                            "  ",
                            line.Select(
                                (cell, i) =>
                                    alignsRight?.Invoke(i) == true ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i])
                            )
                        )
                        .TrimEnd()
            );
    }

    /// <summary>Users' text may hold escape codes, which a terminal would obey.</summary>
    public static string Harmless(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));
}
