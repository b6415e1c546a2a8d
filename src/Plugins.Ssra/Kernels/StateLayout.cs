using Pipeline.Plugins.Ssra.Inputs;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// The rows of what a particle carries between years. Every row costs time, so one that a stock does not need is null.
/// </summary>
internal sealed class StateLayout
{
    /// <summary>Last year's F over its rough guess, which corrects this year's guess.</summary>
    public const int GuessCorrection = 0;

    private const int FirstNumbers = 1;

    private readonly int firstPastSpawners;
    private readonly int[] firstOfSurvey;

    public StateLayout(Stock stock)
    {
        Size = FirstNumbers + stock.Biology.Classes.Length;
        firstPastSpawners = Reserve(stock.Settings.RecruitmentLag);
        if (stock.Settings.Priors.MScale is not null)
            UnfishedSpawners = Reserve(1);
        if (stock.Depensation is not null)
            Power = Reserve(1);

        firstOfSurvey = new int[stock.Surveys.Length];
        foreach (var (i, survey) in stock.Surveys.Index())
            firstOfSurvey[i] = Reserve(survey.IsByLevel ? 2 : 1);
    }

    public int Size { get; private set; }

    /// <summary>The unfished SSB, where each particle has its own natural mortality.</summary>
    public int? UnfishedSpawners { get; }

    /// <summary>The depensatory curve's power.</summary>
    public int? Power { get; }

    /// <summary>The number of fish in an age class.</summary>
    public static int Numbers(int ageClass) => FirstNumbers + ageClass;

    /// <summary>The SSB of a year from 1 year ago up to the recruitment lag.</summary>
    public int PastSpawners(int yearsAgo) => firstPastSpawners + yearsAgo - 1;

    /// <summary>For a survey fitted by gradient, its prediction when it was last taken.</summary>
    public int LastPrediction(int survey) => firstOfSurvey[survey];

    /// <summary>For a survey fitted by level, the mean of its log catchability so far.</summary>
    public int LogCatchabilityMean(int survey) => firstOfSurvey[survey];

    /// <summary>For a survey fitted by level, the precision of its log catchability so far.</summary>
    public int LogCatchabilityPrecision(int survey) => firstOfSurvey[survey] + 1;

    /// <summary>Adds some rows, and returns the first of them.</summary>
    private int Reserve(int rows)
    {
        var first = Size;
        Size += rows;
        return first;
    }
}
