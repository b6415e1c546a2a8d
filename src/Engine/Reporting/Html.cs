using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>Markup. Whatever is put into it is escaped, unless it is markup too, so users' text cannot become a tag by oversight.</summary>
internal readonly record struct Html(string Text)
{
    public static Html None { get; } = new("");

    public static Html Of(Builder builder) => new(builder.ToString());

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render) =>
        new(string.Concat(items.Select(item => render(item).Text)));

    /// <summary>A table that scrolls sideways by itself on a narrow screen.</summary>
    /// <param name="rows">A cell is markup, or anything else as text.</param>
    public static Html Grid(IEnumerable<string> headers, IEnumerable<IEnumerable<object?>> rows, string kind = "") =>
        Of(
            $"<div class=\"scroll\"><table class=\"{kind}\"><thead><tr>{Each(headers, name => Of($"<th>{name}</th>"))}</tr></thead>"
                + $"<tbody>{Each(rows, row => Of($"<tr>{Each(row, cell => Of($"<td>{cell}</td>"))}</tr>\n"))}</tbody></table></div>"
        );

    /// <summary>The first few items, with the rest folded away.</summary>
    public static Html Listed(IReadOnlyList<Html> items, int most, string noun) =>
        Of(
            $"{Each(items.Take(most), item => item)}{(items.Count > most ? Fold(Words.Count(items.Count - most, $"more {noun}"), Each(items.Skip(most), item => item)) : None)}"
        );

    public static Html Fold(string summary, Html content, bool isOpen = false) =>
        Of($"<details{(isOpen ? " open" : "")}><summary>{summary}</summary>{content}</details>\n");

    /// <summary>A whole page. Its policy forbids scripts and every request.</summary>
    public static byte[] Page(string title, Html body)
    {
        using var style = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return Encoding.UTF8.GetBytes(
            Of(
                $"""
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,"><title>{title}</title><style>{new Html(
                    style.ReadToEnd() + FigureSvg.Style
                )}</style></head>
                <body>{body}</body></html>

                """
            ).Text
        );
    }

    /// <summary>A relative path as a link's target.</summary>
    public static string Link(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(object? value, string? format = null) =>
            text.Append(
                value is Html markup
                    ? markup.Text
                    : Markup.Escape(
                        (value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture)
                            ?? value?.ToString()
                            ?? ""
                    )
            );

        public override string ToString() => text.ToString();
    }
}
