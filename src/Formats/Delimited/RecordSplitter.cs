using System.Text;
using Pipeline.Formats.Grids;

namespace Pipeline.Formats.Delimited;

/// <summary>Splits delimited text into records by RFC 4180, with any line ends, and trims each cell.</summary>
internal sealed class RecordSplitter(string text, Delimiter kind)
{
    private readonly char delimiter = (char)kind;
    private int position;
    private int row;

    /// <summary>The most delimiters within a cell of this row that spans lines.</summary>
    private int enclosed;

    /// <summary>The first row so far with a quoted cell that holds as much as another row.</summary>
    public int? SwallowingRow { get; private set; }

    private bool AtLineEnd => position == text.Length || text[position] is '\r' or '\n';

    private bool AtBlank => kind == Delimiter.Whitespace && !AtLineEnd && text[position] is ' ' or '\t';

    private bool AtCellEnd => AtLineEnd || text[position] == delimiter || AtBlank;

    /// <summary>The records that have any content, after so many lines.</summary>
    public IEnumerable<TextRecord> Records(int skipLines)
    {
        for (; row < skipLines && position < text.Length; row++)
        {
            var length = text.AsSpan(position).IndexOfAny('\r', '\n');
            position = length < 0 ? text.Length : position + length;
            PassLineEnd();
        }

        var cells = new List<string>();
        var total = 0L;
        while (position < text.Length)
        {
            row++;
            cells.Clear();
            enclosed = 0;
            PassBlanks();
            var startsQuoted = !AtLineEnd && text[position] == '"';
            do
            {
                cells.Add(ReadCell());
                TableLimits.CheckCell(cells[^1].Length, row);
                TableLimits.Check(1, cells.Count);
            } while (kind == Delimiter.Whitespace ? PassBlanks() : Pass(delimiter));
            TableLimits.Check(total += cells.Count, 1);
            if (enclosed > 0 && enclosed >= cells.Count - 1)
                SwallowingRow ??= row;

            PassLineEnd();
            if (cells.Exists(cell => cell.Length > 0))
                yield return new TextRecord(row, [.. cells], startsQuoted);
        }
    }

    private string ReadCell()
    {
        PassSpaces();
        if (Pass('"'))
            return ReadQuoted();

        var start = position;
        while (!AtCellEnd)
            position++;
        return text.AsSpan(start, position - start).Trim().ToString();
    }

    private string ReadQuoted()
    {
        var cell = new StringBuilder();
        while (true)
        {
            var quote = text.IndexOf('"', position);
            if (quote < 0)
                throw new TableFormatException(
                    "a quotation mark opens a cell and nothing closes it. Close or remove it.",
                    row
                );

            cell.Append(text, position, quote - position);
            position = quote + 1;
            if (!Pass('"'))
                break;
            cell.Append('"');
        }

        PassSpaces();
        if (!AtCellEnd)
            throw new TableFormatException(
                "text follows a closing quotation mark. Write a quotation mark inside a cell twice.",
                row
            );

        var content = cell.ToString();
        if (content.AsSpan().ContainsAny('\r', '\n') && content.AsSpan().Count(delimiter) is > 0 and var count)
        {
            enclosed = Math.Max(enclosed, count);
            if (EndsCell(content[0]) && EndsCell(content[^1]))
                throw new TableFormatException(
                    "a quotation mark stands alone in a cell, and would hide the rows up to the next. If it means 'the same as above', write the value out.",
                    row
                );
        }

        return content.Trim();

        bool EndsCell(char c) => c == delimiter || c is '\r' or '\n';
    }

    /// <summary>Whether another cell follows.</summary>
    private bool PassBlanks()
    {
        while (AtBlank)
            position++;
        return !AtLineEnd;
    }

    private void PassSpaces()
    {
        while (!AtCellEnd && char.IsWhiteSpace(text[position]))
            position++;
    }

    private void PassLineEnd()
    {
        while (Pass('\r') && text.AsSpan(position).StartsWith("\r\n"))
        {
            // A program that adds CR to a text stream on Windows ends its lines with CR CR LF.
        }

        Pass('\n');
    }

    private bool Pass(char expected)
    {
        var found = position < text.Length && text[position] == expected;
        position += found ? 1 : 0;
        return found;
    }
}
