using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;

namespace Pipeline.Formats.Workbooks;

/// <summary>
/// Judges whether the formulas of an xlsx sheet were ever calculated. The libraries that write workbooks from R and
/// Python cannot calculate, so they save no result or a 0, and leave the work to Excel.
/// </summary>
internal sealed class Formulas(XlsxPackage package, string sheetName)
{
    /// <summary>The text that stands in for a formula with no saved value.</summary>
    public const string Uncalculated = "a formula never calculated";

    private const string Remedy = "Open the file in Excel, and save it again.";

    /// <summary>LibreOffice keeps the saved results of another program's file unless it is told not to.</summary>
    private const string Refusal =
        "the formula here was never calculated, so its value is unknown. "
        + "Open the workbook in Excel and save it (in LibreOffice, press Ctrl+Shift+F9 first).";

    private readonly List<Formula> formulas = [];

    public void Add(SheetCell cell)
    {
        if (cell.Result != FormulaResult.NoFormula)
            formulas.Add(new Formula(cell.Address, cell.Result));
    }

    /// <summary>Lists the table's cells that have no true value as unread, and remarks on those in doubt.</summary>
    /// <param name="range">The part of the sheet that the table was found in.</param>
    public void Judge(FileTable table, GridRange range, Reading reading)
    {
        if (formulas.Count == 0)
            return;

        var absent = formulas.Find(formula => formula.Result == FormulaResult.Absent);
        if (absent is not null)
        {
            var message = $"a formula here was saved without its value. {Remedy}";
            reading.Remark(Severity.Warning, "uncalculated", message, absent.Address.Row);
        }

        var isAwaitingCalculation = package.AsksForCalculation(sheetName);
        var wasCalculated = formulas.Exists(IsCalculated) || package.HasCalculatedFormula();
        var rows = table.FileRows.ToHashSet();
        var byColumn = formulas.ToLookup(formula => formula.Address.Column - range.First.Column);
        foreach (var (column, index) in table.Table.Columns.Zip(table.FileColumns))
        {
            var inColumn = byColumn[index].Where(formula => rows.Contains(formula.Address.Row)).ToList();
            var unknown = inColumn.FindAll(formula => IsUnknown(formula, isAwaitingCalculation, wasCalculated));
            if (column.Name == Uncalculated)
                reading.Unread.Add(new UnreadCells(column.Name, FileRows: null, Refusal));
            else if (unknown.Count > 0)
                reading.Unread.Add(new UnreadCells(column.Name, RowsOf(unknown), Refusal));
            else if (isAwaitingCalculation && inColumn.Count > 0)
                RemarkOnSavedResults(inColumn, column.Name, reading);
        }
    }

    private static bool IsCalculated(Formula formula) => formula.Result == FormulaResult.Calculated;

    private static HashSet<int> RowsOf(List<Formula> some) => [.. some.Select(formula => formula.Address.Row)];

    /// <summary>A 0 is believed unless the workbook asks to be calculated and shows no sign of having been.</summary>
    private static bool IsUnknown(Formula formula, bool isAwaitingCalculation, bool wasCalculated) =>
        formula.Result switch
        {
            FormulaResult.Absent => true,
            FormulaResult.TextAbsent => !wasCalculated,
            FormulaResult.Zero => isAwaitingCalculation && !wasCalculated,
            _ => false,
        };

    private static void RemarkOnSavedResults(List<Formula> inColumn, string header, Reading reading)
    {
        var (severity, doubt) = inColumn.Exists(IsCalculated)
            ? (Severity.Note, "the saved results of these formulas may be out of date")
            : (Severity.Warning, "these formulas, which all give 0 or nothing, may never have been calculated");
        reading.Remark(
            severity,
            "saved-results",
            $"the workbook asks to be calculated when it is opened, so {doubt}. {Remedy}",
            inColumn[0].Address.Row,
            header
        );
    }

    private sealed record Formula(CellAddress Address, FormulaResult Result);
}
