using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>Decides whether each column writes one and a half as 1.5 or as 1,5. Its own cells decide if they can, and otherwise the other columns'.</summary>
internal static class DecimalMarks
{
    /// <summary>Fewer cells than this that need a decimal comma may be typing slips.</summary>
    private const int EnoughCommas = 3;

    /// <param name="delimiter">Null for a sheet, whose numbers all have points.</param>
    public static List<DecimalMark> Detect(
        List<TextColumn> columns,
        List<int> rows,
        DecimalMark? given,
        Delimiter? delimiter,
        Reading reading
    )
    {
        if (given is { } stated)
            return columns.ConvertAll(_ => stated);

        var evidence = columns.ConvertAll(Evidence.Of);
        var shown = evidence.Select(column => column.Mark).OfType<DecimalMark>().Distinct().ToList();
        List<DecimalMark> marks = [.. columns.Zip(evidence, (column, own) => own.Mark
                ?? (
                    own.Doubt is not { } row
                        ? shown is [var usual]
                            ? usual
                            : DecimalMark.Point
                        : Settle(column, row)
                ))];
        reading.Detected["decimal"] = marks.Contains(DecimalMark.Comma) ? "comma" : "point";
        if (marks.Contains(DecimalMark.Comma))
            reading.Remark(Severity.Note, "decimal-comma", "commas in numbers were read as decimal marks.");
        if (evidence.SelectMany(column => column.Commas).ToList() is { Count: > 0 and < EnoughCommas } few)
        {
            foreach (
                var i in Enumerable
                    .Range(0, columns.Count)
                    .Where(i => marks[i] == DecimalMark.Comma && evidence[i].Doubt is not null)
            )
                Question(columns[i], evidence[i].Doubt!.Value, few);
        }

        return marks;

        void Question(TextColumn column, int row, List<string> deciding)
        {
            var message =
                $"the mark in {Words.Quote(column.Cells[row]!)} could group thousands or start decimals, and only {Words.List(deciding.Select(Words.Quote))} would show that decimals follow a comma. "
                + "Set 'decimal: comma' if they do, or else correct that and set 'decimal: point'.";
            if (delimiter is null or Delimiter.Comma)
                throw new TableFormatException(message, rows[row], column.Name);
            reading.Remark(Severity.Warning, "three-decimals", message, rows[row], column.Name);
        }

        DecimalMark Settle(TextColumn column, int row)
        {
            var cell = column.Cells[row]!;
            var hasComma = cell.Contains(',', StringComparison.Ordinal);
            if (delimiter is null && !hasComma)
                return DecimalMark.Point;

            // A semicolon is a sign of a locale where a point groups thousands, and one column such as a version number does not outweigh it.
            if (
                shown is [var only]
                && (only == DecimalMark.Comma || delimiter != Delimiter.Semicolon)
                && delimiter is not null
            )
                return only;
            if (hasComma || delimiter == Delimiter.Semicolon || shown.Count > 0)
                throw new TableFormatException(
                    $"the mark in {Words.Quote(cell)} could group thousands or start decimals. Set 'decimal: point' if one and a half is 1.5 in this file, or 'decimal: comma' if it is 1,5.",
                    rows[row],
                    column.Name
                );

            reading.Remark(
                Severity.Warning,
                "three-decimals",
                $"{Words.Quote(cell)} is read as a fraction, but nothing in the file rules out thousands. Set 'decimal: point' if that is right, or else 'decimal: comma'.",
                rows[row],
                column.Name
            );
            return DecimalMark.Point;
        }
    }

    /// <param name="Mark">That of the first cell which only one mark can read.</param>
    /// <param name="Doubt">The first row that the two marks read differently.</param>
    /// <param name="Commas">The first cells that only a decimal comma can read.</param>
    private sealed record Evidence(DecimalMark? Mark, int? Doubt, List<string> Commas)
    {
        public static Evidence Of(TextColumn column)
        {
            int? doubt = null;
            var commas = new List<string>();
            var canDecide = IsMostlyNumbers(column);
            for (var row = 0; row < column.Cells.Length && commas.Count < EnoughCommas; row++)
            {
                if (column.Cells[row] is not { } cell || !cell.AsSpan().ContainsAny('.', ','))
                    continue;
                var (point, comma) = (Numerals.Parse(cell, DecimalMark.Point), Numerals.Parse(cell, DecimalMark.Comma));
                if (point is not null && comma is null && commas.Count == 0 && canDecide)
                    return new Evidence(DecimalMark.Point, null, []);
                if (point is null && comma is not null && canDecide)
                    commas.Add(cell);
                doubt ??= point is not null && comma is not null ? row : null;
            }

            return new Evidence(commas.Count > 0 ? DecimalMark.Comma : null, doubt, commas);
        }

        /// <summary>A column of remarks may hold "1,5" and mean two things.</summary>
        private static bool IsMostlyNumbers(TextColumn column) =>
            column.Cells.OfType<string>().Take(40).Sum(cell => Numerals.IsNumber(cell) ? 1 : -1) >= 0;
    }
}
