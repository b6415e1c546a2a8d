using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>One posterior draw of the stock after its last year, which a projection starts from.</summary>
/// <param name="Survivors">The number in each age class, before the next year's recruits arrive.</param>
/// <param name="PastSpawners">The last year's SSB, then the year before's, as far back as the recruitment lag.</param>
/// <param name="RecentF">The last years' F, earliest first, as far back as the next year's status averages.</param>
internal sealed record StockDraw(
    Productivity Productivity,
    double[] Survivors,
    double[] PastSpawners,
    double[] RecentF,
    double Fmsy,
    double Ssbmsy
);

/// <summary>Names the columns of a fit's draws that make a <see cref="StockDraw"/>, and reads a row of them.</summary>
internal sealed class StockDrawReader
{
    private readonly SsraModel model;
    private readonly int[] survivingClasses;
    private readonly int lag;
    private readonly int yearsOfF;
    private readonly List<string> columns = [];
    private readonly int firstNumbers;
    private readonly int firstPastSpawners;
    private readonly int firstRecentF;
    private readonly int fmsy;
    private readonly int ssbmsy;

    public StockDrawReader(SsraModel model)
    {
        this.model = model;
        var stock = model.Stock;
        survivingClasses = FinalState.SurvivingClasses(stock);
        lag = stock.Settings.RecruitmentLag;
        yearsOfF = stock.StatusRule.RecentYears - 1;

        // The parameters come first, so that each is in the place that the model's own layout gives it.
        Add(model.Parameters.Select(parameter => parameter.Quantity.Name));
        firstNumbers = Add(survivingClasses.Select(ageClass => FinalState.Numbers(stock, ageClass).Name));
        firstPastSpawners = Add(Enumerable.Range(1, lag).Select(yearsAgo => FinalState.Ssb(stock, yearsAgo).Name));
        firstRecentF = Add(Enumerable.Range(1, yearsOfF).Reverse().Select(ago => FinalState.F(stock, ago).Name));
        fmsy = Add(["fmsy"]);
        ssbmsy = Add(["ssbmsy"]);
    }

    public IReadOnlyList<string> Columns => columns;

    /// <param name="row">In the order of <see cref="Columns"/>.</param>
    public StockDraw Read(double[] row)
    {
        var biology = model.Stock.Biology;
        var productivity = new Productivity(biology, model.ParameterLayout.Read(row));
        var survivors = new double[biology.Classes.Length];
        for (var i = 0; i < survivingClasses.Length; i++)
            survivors[survivingClasses[i]] = row[firstNumbers + i];

        var pastSpawners = row.AsSpan(firstPastSpawners, lag).ToArray();
        var recentF = row.AsSpan(firstRecentF, yearsOfF).ToArray();
        return new StockDraw(productivity, survivors, pastSpawners, recentF, row[fmsy], row[ssbmsy]);
    }

    /// <summary>Adds some columns, and returns the place of the first.</summary>
    private int Add(IEnumerable<string> names)
    {
        var first = columns.Count;
        columns.AddRange(names);
        return first;
    }
}
