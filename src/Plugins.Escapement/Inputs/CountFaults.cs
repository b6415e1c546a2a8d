using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Refuses counts that the model cannot fit.</summary>
internal static class CountFaults
{
    private const string Counts = SeriesInput.CountsPort;
    private const int DaysInYear = 365;
    private const int WeeksInYear = 53;

    public static void ThrowIfAny(IReadOnlyList<CountRow> rows, List<SurveySeries> series, EscapementSettings settings)
    {
        InputException.ThrowIfAny(Mixtures(rows, settings));

        var surveys = series.SelectMany(one => one.Surveys).OrderBy(survey => survey.Row).ToList();
        InputException.ThrowIfAny([.. OutsideWindow(surveys, settings.EntryWindow), .. NotWhole(surveys, settings)]);

        if (!series.Exists(one => one.SawFish))
            throw CountCells.NoFish();
    }

    private static List<InputProblem> Mixtures(IReadOnlyList<CountRow> rows, EscapementSettings settings)
    {
        var problems = new List<InputProblem>();
        if (!settings.PoolStreams)
        {
            var streams = rows.Select(row => row.Stream).ToList();
            problems.AddRange(Mixture("stream", streams, ", or set 'pool_streams: true' if they share their timing"));
        }

        var species = rows.Select(row => row.Species).ToList();
        problems.AddRange(Mixture("species", species, otherRemedy: ""));
        return problems;
    }

    /// <summary>A problem at the first cell that differs from the first row's, if any does.</summary>
    private static IEnumerable<InputProblem> Mixture(string column, List<string?> cells, string otherRemedy)
    {
        var values = cells.Distinct().ToList();
        if (values.Count < 2)
            yield break;

        var names = Words.List(values.Select(value => Words.Quote(value ?? "")));
        var firstValue = cells[0];
        yield return new InputProblem(
            Place.InTable(Counts, cells.FindIndex(cell => cell != firstValue), column),
            $"the counts mix {names}. "
                + $"Keep one with the ingest setting 'filter: {{ {column}: {firstValue} }}'{otherRemedy}."
        );
    }

    private static IEnumerable<InputProblem> NotWhole(List<Survey> surveys, EscapementSettings settings)
    {
        var fractions = surveys.FindAll(survey => !double.IsInteger(survey.Count));
        if (settings.Errors != ErrorFamily.NegativeBinomial || fractions.Count == 0)
            yield break;

        yield return FaultyRows.Problem(
            Place.InTable(Counts, fractions[0].Row, "count"),
            fractions.Count,
            $"{fractions[0].Count} is not a whole number, as negative binomial errors need.",
            "The counts may be expanded, logs or in thousands. Give raw counts, and set 'observer_efficiency'."
        );
    }

    private static IEnumerable<InputProblem> OutsideWindow(List<Survey> surveys, EntryWindow window)
    {
        var outside = surveys.FindAll(survey => window.Excludes(survey.Day));
        if (outside.Count == 0)
            yield break;

        var first = outside[0];
        yield return FaultyRows.Problem(
            Place.InTable(Counts, first.Row, "date"),
            outside.Count,
            $"{first.Date:yyyy-MM-dd} is day {first.Day}, "
                + $"outside the window of days {window.FirstDay} to {window.LastDay}.",
            WindowRemedy(surveys, outside, window)
        );
    }

    private static string WindowRemedy(List<Survey> surveys, List<Survey> outside, EntryWindow window)
    {
        if (outside.TrueForAll(survey => survey.Day + DaysInYear <= window.LastDay))
        {
            return "For a run that spans New Year, write whole dates, "
                + "and give the year in which it began in a column 'year'.";
        }

        var earliest = surveys.Min(survey => survey.Day);
        var latest = surveys.Max(survey => survey.Day);
        var range = $"The counts run from day {earliest} to day {latest}.";
        if (window.LastDay <= WeeksInYear)
        {
            return $"{range} The window may be in weeks or months. "
                + $"Give the model's 'window' in days of the year, at least as wide as [{earliest}, {latest}].";
        }

        var widened = $"[{Math.Min(earliest, window.FirstDay)}, {Math.Max(latest, window.LastDay)}]";
        return $"{range} Correct the dates, or widen the model's 'window' to {widened}.";
    }
}
