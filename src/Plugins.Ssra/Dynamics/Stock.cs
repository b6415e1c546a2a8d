namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>All that is known of a stock before it is fitted.</summary>
internal sealed class Stock
{
    public Stock(
        Biology biology,
        FishingYear[] years,
        Survey[] surveys,
        SsraSettings settings,
        DepensationPrior? depensation
    )
    {
        (Biology, Years, Surveys, Settings, Depensation) = (biology, years, surveys, settings, depensation);
        Layout = new Layout(this);
        LastStep = Array.FindLastIndex(years, year => !year.IsForecast);
    }

    public Biology Biology { get; }

    public FishingYear[] Years { get; }

    public Survey[] Surveys { get; }

    public SsraSettings Settings { get; }

    public DepensationPrior? Depensation { get; }

    public Layout Layout { get; }

    /// <summary>The last year that is fitted, and whose status is reported.</summary>
    public int LastStep { get; }

    public double MStar => Settings.MStar ?? 0;

    /// <summary>The share of sigma_r^2 that is taken off each deviation.</summary>
    public double BiasCorrection => Settings.BiasCorrection ? 0.5 : 0;

    /// <summary>The stock as it was known so many years ago, with the next year's landings, so that it can predict that year's surveys.</summary>
    public Stock Peeled(int years)
    {
        var next = Years[^years] with { IsForecast = true, HighestF = Settings.MaxF, Mortality = null };
        return new Stock(Biology, [.. Years[..^years], next], Surveys, Settings, Depensation);
    }
}

/// <summary>A prior for q, as its distribution function and that function's inverse.</summary>
/// <param name="Known">The value, if there is only one.</param>
internal sealed record DepensationPrior(Func<double, double> Cdf, Func<double, double> Quantile, double? Known = null);
