using System.Text.RegularExpressions;
using Pipeline.Formats;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;
using Pipeline.Stages.Ingest;

namespace Pipeline.Stages.Scripts;

/// <summary>
/// A table that a script wrote. Its file is gone once the stage ends, so each message names the place in words.
/// </summary>
internal sealed partial class OutputTable
{
    /// <summary>The reader's own advice names the settings of <c>ingest</c>.</summary>
    private const string Remedy = "A script has no settings for reading: write plain CSV, as write.csv does.";

    private readonly TableOrigin origin;

    private OutputTable(string name, Table table)
    {
        Name = name;
        Table = new Table(table.Columns);
        origin = table.Origin!;
    }

    public string Name { get; }

    public Table Table { get; }

    /// <summary>
    /// Reads it as <c>ingest</c> would, except that names keep their case, which a later script relies on.
    /// </summary>
    /// <exception cref="InputException">It is no table.</exception>
    public static OutputTable Read(string name, byte[] content, IStageContext context)
    {
        var reading = new Reading();
        try
        {
            var decoded = TextDecoding.Decode(content)
                ?? throw new TableFormatException("this is not text. Write CSV.");
            var file = ReadText(decoded.Text, reading);
            var keepsCase = name != StandardTables.Estimates.Name;
            var table = TableTidying.Tidy(file.Table, file.FileRows, new Dictionary<string, string>(), keepsCase);
            foreach (var finding in reading.Findings)
                context.Report(finding with { Message = Placed(name, finding.Place, finding.Message), Place = null });
            return new OutputTable(name, Accents.Unify(table));
        }
        catch (TableFormatException fault)
        {
            throw new InputException(
                null,
                Placed(name, Place.InFile(name, fault.Row, fault.Column), $"{fault.Message} {Remedy}")
            );
        }
        catch (InputException refusal)
        {
            throw new InputException(null, Placed(name, refusal.Problems[0].Place, refusal.Problems[0].Message));
        }
    }

    /// <param name="row">The index in the table, or null for the whole table or column.</param>
    public InputException Fault(int? row, string? column, string message)
    {
        int? fileRow = row is null ? null : origin.FileRow(row.Value);
        return new InputException(null, Placed(Name, Place.InFile(Name, fileRow, column), message));
    }

    /// <summary>Does some work on the table, and puts any fault that it finds in terms of the script's file.</summary>
    public T Checked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            var first = refusal.Problems[0];
            throw Fault(first.Place?.Row, first.Place?.Column, first.Message);
        }
    }

    /// <exception cref="InputException">It lacks one of the columns.</exception>
    public void Require(string[] columns, string shape)
    {
        // R's posterior package puts a dot before 'chain' and 'draw'.
        var missing = columns.Where(column => Table.Find(column) is null && Table.Find($".{column}") is null).ToList();
        if (missing.Count == 0)
            return;

        var present = Words.List(Table.Columns.Select(column => Words.Quote(column.Name)));
        var lacking = Words.List(missing.Select(Words.Quote), "or");
        throw Fault(row: null, column: null, $"there is no column {lacking}, only {present}. {shape}");
    }

    /// <summary>
    /// Nothing is guessed that a program's CSV leaves in no doubt: 1.234 is no thousand, and a last row is meant even
    /// if it is called "total".
    /// </summary>
    private static FileTable ReadText(string text, Reading reading)
    {
        var dialect = new Dialect { DropRows = [] };
        var header = text.Split('\n', count: 2)[0];
        var hasCommas = header.Contains(',', StringComparison.Ordinal);
        if (!hasCommas && header.AsSpan().ContainsAny(";\t"))
        {
            var mark = DecimalCommaCell().IsMatch(text) ? DecimalMark.Comma : DecimalMark.Point;
            return DelimitedReader.Read(text, dialect with { DecimalMark = mark }, reading);
        }

        var plainCsv = dialect with { Delimiter = Delimiter.Comma, DecimalMark = DecimalMark.Point };
        return DelimitedReader.Read(hasCommas ? text : WithEmptyLinesMissing(text), plainCsv, reading);
    }

    /// <summary>In a table of one column, an empty line is a row whose value is missing.</summary>
    private static string WithEmptyLinesMissing(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var rows = lines.SkipLast(1).Select(line => line is "" or "\"\"" ? "NA" : line);
        return string.Join('\n', rows.Append(lines[^1]));
    }

    /// <summary>A cell that is a number as write.csv2 writes one.</summary>
    [GeneratedRegex(@"(^|[;\t])-?\d+,\d+([eE][-+]?\d+)?([;\t\r]|$)", RegexOptions.Multiline)]
    private static partial Regex DecimalCommaCell();

    private static string Placed(string name, Place? place, string message)
    {
        var row = place?.Row is null ? "" : $", row {place.Row}";
        var column = place?.Column is null ? "" : $", column {Words.Quote(place.Column)}";
        return $"{ScriptLayout.Output(name)}{row}{column}: {message}";
    }
}
