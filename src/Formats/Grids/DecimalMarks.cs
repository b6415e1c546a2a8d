using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>
/// Decides whether each column writes one and a half as 1.5 or as 1,5. Its own cells decide if they can, and otherwise
/// the other columns do. A wrong choice would make numbers a thousand times too large or too small, so any real doubt
/// is reported.
/// </summary>
internal sealed class DecimalMarks
{
    private const string AmbiguityCode = "three-decimals";

    private readonly List<MarkEvidence> evidence;
    private readonly Delimiter? delimiter;
    private readonly Reading reading;

    /// <summary>The different marks that the columns' own cells show.</summary>
    private readonly List<DecimalMark> marksShown;

    private DecimalMarks(List<TextColumn> columns, Delimiter? delimiter, Reading reading)
    {
        this.delimiter = delimiter;
        this.reading = reading;
        evidence = columns.ConvertAll(MarkEvidence.Of);
        marksShown = [.. evidence.Select(column => column.Mark).OfType<DecimalMark>().Distinct()];
    }

    private bool IsSheet => delimiter is null;

    /// <summary>The file's mark, if some columns show one and none shows the other.</summary>
    private DecimalMark? AgreedMark => marksShown.Count == 1 ? marksShown[0] : null;

    /// <summary>The mark of each column.</summary>
    /// <param name="given">The mark that the user has set, if any. It then holds for every column.</param>
    /// <param name="delimiter">Null for a sheet, whose true numbers all have points.</param>
    public static List<DecimalMark> Detect(
        List<TextColumn> columns,
        DecimalMark? given,
        Delimiter? delimiter,
        Reading reading
    )
    {
        if (given is not null)
            return columns.ConvertAll(_ => given.Value);
        return new DecimalMarks(columns, delimiter, reading).DecideAll();
    }

    private static string Ambiguity(string cell) =>
        $"the mark in {Words.Quote(cell)} could group thousands or start decimals";

    private List<DecimalMark> DecideAll()
    {
        var marks = new List<DecimalMark>();
        foreach (var column in evidence)
            marks.Add(Decide(column));

        var usesComma = marks.Contains(DecimalMark.Comma);
        reading.Detected["decimal"] = usesComma ? "comma" : "point";
        if (usesComma)
            reading.Remark(Severity.Note, "decimal-comma", "commas in numbers were read as decimal marks.");

        QuestionWeakEvidence(marks);
        return marks;
    }

    private DecimalMark Decide(MarkEvidence column)
    {
        if (column.Mark is not null)
            return column.Mark.Value;
        if (column.FirstAmbiguous is null)
            return AgreedMark ?? DecimalMark.Point;
        return DecideAmbiguous(column.Column, column.FirstAmbiguous.Value);
    }

    /// <summary>The mark of a column whose cells are like 1,234 or 1.234, which either mark can read.</summary>
    private DecimalMark DecideAmbiguous(TextColumn column, int index)
    {
        var cell = column.Cells[index]!;
        var hasComma = cell.Contains(',', StringComparison.Ordinal);
        if (IsSheet && !hasComma)
            return DecimalMark.Point;
        if (!IsSheet && AgreedMark == DecimalMark.Comma)
            return DecimalMark.Comma;

        // Semicolons are a sign of a locale in which a point groups thousands. One column with decimal points, which
        // may be a version number, does not outweigh that.
        var pointMayGroup = delimiter == Delimiter.Semicolon;
        if (!IsSheet && AgreedMark == DecimalMark.Point && !pointMayGroup)
            return DecimalMark.Point;

        if (hasComma || pointMayGroup || marksShown.Count > 0)
        {
            throw new TableFormatException(
                $"{Ambiguity(cell)}. Set 'decimal: point' if one and a half is 1.5 in this file, "
                    + "or 'decimal: comma' if it is 1,5.",
                column.FileRows[index],
                column.Name
            );
        }

        reading.Remark(
            Severity.Warning,
            AmbiguityCode,
            $"{Words.Quote(cell)} is read as a fraction, but nothing in the file rules out thousands. "
                + "Set 'decimal: point' if that is right, or else 'decimal: comma'.",
            column.FileRows[index],
            column.Name
        );
        return DecimalMark.Point;
    }

    /// <summary>
    /// Questions ambiguous cells that were given a decimal comma on the word of only one or two others.
    /// </summary>
    private void QuestionWeakEvidence(List<DecimalMark> marks)
    {
        var commaCells = evidence.SelectMany(column => column.CommaCells).ToList();
        if (commaCells.Count is 0 or >= MarkEvidence.EnoughCommaCells)
            return;

        foreach (var (column, mark) in evidence.Zip(marks))
        {
            if (mark == DecimalMark.Comma && column.FirstAmbiguous is not null)
                Question(column.Column, column.FirstAmbiguous.Value, commaCells);
        }
    }

    private void Question(TextColumn column, int index, List<string> commaCells)
    {
        var witnesses = Words.List(commaCells.Select(Words.Quote));
        var message =
            $"{Ambiguity(column.Cells[index]!)}, and only {witnesses} would show that decimals follow a comma. "
            + "Set 'decimal: comma' if they do, or else correct that and set 'decimal: point'.";

        // In a sheet or a comma-separated file, a few decimal commas are more likely to be slips than the rule.
        if (IsSheet || delimiter == Delimiter.Comma)
            throw new TableFormatException(message, column.FileRows[index], column.Name);
        reading.Remark(Severity.Warning, AmbiguityCode, message, column.FileRows[index], column.Name);
    }
}
