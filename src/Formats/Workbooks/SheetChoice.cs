using ExcelDataReader;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>Chooses the sheet of a workbook that is to be read.</summary>
internal static class SheetChoice
{
    /// <summary>Moves the reader to the start of the chosen sheet, and returns that sheet's name.</summary>
    /// <param name="wanted">The name that the user gave. If null, only one visible sheet may have content.</param>
    public static string MoveTo(IExcelDataReader book, SheetCells cells, string? wanted)
    {
        var sheets = ListSheets(book, cells);
        var chosen = wanted is null ? OnlyOneInUse(sheets) : Named(wanted, sheets);

        book.Reset();
        for (var i = 0; i < chosen.Index; i++)
            book.NextResult();
        return chosen.Name;
    }

    private static List<Sheet> ListSheets(IExcelDataReader book, SheetCells cells)
    {
        var sheets = new List<Sheet>();
        do
        {
            var isVisible = book.VisibleState is null or "visible";
            sheets.Add(new Sheet(sheets.Count, book.Name, IsInUse: isVisible && HasContent(cells)));
        } while (book.NextResult());
        return sheets;
    }

    private static bool HasContent(SheetCells cells)
    {
        try
        {
            return cells.Within(GridRange.Everything).Any(cell => cell.Value is not null);
        }
        catch (TableFormatException)
        {
            // A cell that cannot be read is content too. It is refused later if its sheet is chosen.
            return true;
        }
    }

    private static Sheet Named(string wanted, List<Sheet> sheets)
    {
        var matches = sheets.FindAll(sheet => IsSameName(sheet.Name, wanted));
        if (matches.Count == 1)
            return matches[0];

        var suggestion = Words.Suggest(wanted, sheets.Select(sheet => sheet.Name));
        throw new TableFormatException($"there is no sheet {Words.Quote(wanted)}. {suggestion}");
    }

    private static bool IsSameName(string first, string second) =>
        first.Trim().Equals(second.Trim(), StringComparison.OrdinalIgnoreCase);

    private static Sheet OnlyOneInUse(List<Sheet> sheets)
    {
        var inUse = sheets.FindAll(sheet => sheet.IsInUse);
        if (inUse.Count == 1)
            return inUse[0];
        if (inUse.Count == 0)
            throw new TableFormatException("no visible sheet has anything in it. Check the file.");

        var names = Words.List(inUse.Select(sheet => Words.Quote(sheet.Name)));
        throw new TableFormatException(
            $"the workbook has the sheets {names}. Name one with the setting 'sheet'. "
                + "To use several, give each an 'ingest' stage, and stack them with the input 'append'."
        );
    }

    /// <summary>One sheet of the workbook. It is in use if it is visible and has content.</summary>
    private sealed record Sheet(int Index, string Name, bool IsInUse);
}
