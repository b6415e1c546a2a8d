using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Refuses counts that the model cannot fit.</summary>
internal static class CountFaults
{
    private const string Counts = SeriesInput.CountsPort;
    private const int DaysInYear = 365;

    public static void ThrowIfAny(IReadOnlyList<CountRow> rows, List<SurveySeries> series, EscapementSettings settings)
    {
        InputException.ThrowIfAny(Mixtures(rows, settings));

        var surveys = series.SelectMany(one => one.Surveys).OrderBy(survey => survey.Row);
        InputException.ThrowIfAny(surveys.SelectMany(survey => Faults(survey, settings)));

        if (!series.Exists(one => one.SawFish))
        {
            throw new InputException(
                Place.InTable(Counts, null, "count"),
                "no count is above zero, so there is no run to fit. Check the column."
            );
        }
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

    private static IEnumerable<InputProblem> Faults(Survey survey, EscapementSettings settings)
    {
        if (settings.EntryWindow.Excludes(survey.Day))
            yield return OutsideWindow(survey, settings.EntryWindow);

        if (settings.Errors == ErrorFamily.NegativeBinomial && !double.IsInteger(survey.Count))
        {
            yield return new InputProblem(
                Place.InTable(Counts, survey.Row, "count"),
                $"{survey.Count} is not a whole number, as negative binomial errors need. "
                    + "Give raw counts, and set 'observer_efficiency'."
            );
        }
    }

    private static InputProblem OutsideWindow(Survey survey, EntryWindow window)
    {
        var mayBelongToYearBefore = survey.Day + DaysInYear <= window.LastDay;
        var remedy = mayBelongToYearBefore
            ? "For a run that spans New Year, write whole dates, "
                + "and give the year in which it began in a column 'year'."
            : "Correct the date, or widen the model's 'window'.";
        return new InputProblem(
            Place.InTable(Counts, survey.Row, "date"),
            $"{survey.Date:yyyy-MM-dd} is day {survey.Day}, "
                + $"outside the window of days {window.FirstDay} to {window.LastDay}. {remedy}"
        );
    }
}
