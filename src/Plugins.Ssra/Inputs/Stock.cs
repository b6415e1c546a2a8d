using Pipeline.Plugins.Ssra.Inputs.Settings;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>
/// All that is known of a stock before it is fitted. A step is a year's place in <see cref="Years"/>.
/// </summary>
internal sealed class Stock(
    Biology biology,
    FishingYear[] years,
    Survey[] surveys,
    SsraSettings settings,
    DepensationPrior? depensation
)
{
    public Biology Biology => biology;

    public FishingYear[] Years { get; } = years;

    public Survey[] Surveys => surveys;

    public SsraSettings Settings => settings;

    public DepensationPrior? Depensation => depensation;

    /// <summary>The last step that is fitted, and whose status is reported.</summary>
    public int LastStep { get; } = Array.FindLastIndex(years, year => !year.IsForecast);

    public int LastYear => Years[LastStep].Year;

    /// <summary>Whether its last years' data have been taken away, so that it ends in a forecast.</summary>
    public bool IsPeeled => Years[^1].IsForecast;

    /// <summary>It averages no more years than are fitted, which a peel can leave too few of.</summary>
    public StatusRule StatusRule =>
        field ??= new(Settings.MsstShare, Math.Min(Settings.RecentYears, LastStep + 1), Settings.RecentMean);

    public double MStar => Settings.MStar ?? 0;

    public string BiomassUnit => Settings.LandingsUnit.Symbol();

    public string SsbUnit => Biology.HasFecundity ? Settings.FecundityUnit : BiomassUnit;

    /// <summary>
    /// The stock as it was known so many years ago. It keeps the next year's landings, so that it can predict that
    /// year's surveys.
    /// </summary>
    public Stock Peeled(int yearsAgo)
    {
        var fitted = Years[..^yearsAgo];
        var forecast = Years[fitted.Length] with { IsForecast = true, HighestF = Settings.MaxF, TotalMortality = null };
        return new Stock(Biology, [.. fitted, forecast], Surveys, Settings, Depensation);
    }
}
