using System.Text;

namespace Pipeline.Formats.Delimited;

/// <param name="Row">From 1, as a spreadsheet numbers it: a line break inside quotes starts no new row.</param>
internal sealed record TextRecord(int Row, string[] Cells);

/// <summary>Splits delimited text into records by RFC 4180, with any line ends, and trims each cell.</summary>
internal sealed class RecordSplitter(string text, char delimiter)
{
    private int position;
    private int row;

    private bool AtCellEnd => position == text.Length || text[position] == delimiter || text[position] is '\r' or '\n';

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
        while (position < text.Length)
        {
            row++;
            cells.Clear();
            do
            {
                cells.Add(ReadCell());
            }
            while (Pass(delimiter));

            PassLineEnd();
            if (cells.Exists(cell => cell.Length > 0))
                yield return new TextRecord(row, [.. cells]);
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
                throw new TableFormatException("a quotation mark opens a cell and nothing closes it. Close or remove it.", row);

            cell.Append(text, position, quote - position);
            position = quote + 1;
            if (!Pass('"'))
                break;
            cell.Append('"');
        }

        PassSpaces();
        return AtCellEnd
            ? cell.ToString().Trim()
            : throw new TableFormatException("text follows a closing quotation mark. Write a quotation mark inside a cell twice.", row);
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
