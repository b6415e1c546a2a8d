using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Finds values in the wrong unit in the input <c>years</c>. Each column gets one warning at most.</summary>
internal sealed class YearSlips(ITableSource tables, List<SurveySeries> series)
{
    private readonly IReadOnlyList<YearRow> rows = tables.Rows<YearRow>(SeriesInput.YearsPort);

    /// <summary>The table may also list other streams and years, which are not judged.</summary>
    private readonly HashSet<YearRow?> usedRows = [.. series.Select(one => one.YearRow)];

    public IEnumerable<Finding> Find(bool isLifeConfirmed)
    {
        Finding?[] findings =
        [
            isLifeConfirmed ? null : First("stream_life", (row, place) => ValueSlips.OfLife(row.StreamLife, place)),
            First("stream_life_cv", (row, place) => ValueSlips.OfCv(row.StreamLifeCv, place)),
            First("observer_efficiency", (row, place) => ValueSlips.OfEfficiency(row.ObserverEfficiency, place)),
            First("observer_efficiency_cv", (row, place) => ValueSlips.OfCv(row.ObserverEfficiencyCv, place)),
            First("goal", (row, place) => ValueSlips.OfGoal(row.Goal, SeriesOfStream(row.Stream), place)),
        ];
        return findings.OfType<Finding>();
    }

    private IEnumerable<SurveySeries> SeriesOfStream(string? stream) =>
        series.Where(one => stream is null || one.Key.Stream is null || one.Key.Stream == stream);

    private Finding? First(string column, Func<YearRow, Place, Finding?> judge)
    {
        var slips = rows.Index()
            .Where(row => usedRows.Contains(row.Item))
            .Select(row => judge(row.Item, Place.InTable(SeriesInput.YearsPort, row.Index, column)))
            .OfType<Finding>()
            .ToList();
        if (slips.Count < 2)
            return slips.FirstOrDefault();

        return slips[0] with
        {
            Message = $"in {Words.Count(slips.Count, "row")}, of which this is the first, {slips[0].Message}",
        };
    }
}
