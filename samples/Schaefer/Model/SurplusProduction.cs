namespace Schaefer.Model;

/// <summary>Logistic surplus production (Schaefer 1954), in steps of a year. Biomass and catch are in tonnes.</summary>
/// <param name="GrowthRate">r, the rate at which a very small stock grows.</param>
/// <param name="CarryingCapacity">K, the biomass of the unfished stock.</param>
internal readonly record struct SurplusProduction(double GrowthRate, double CarryingCapacity)
{
    /// <summary>The maximum sustainable yield: r K / 4.</summary>
    public double Msy => GrowthRate * CarryingCapacity / 4;

    /// <summary>The biomass that gives that yield: K / 2.</summary>
    public double Bmsy => CarryingCapacity / 2;

    /// <summary>B' = B + r B (1 - B / K) - C, or 0 if the catch takes the whole stock.</summary>
    public double NextBiomass(double biomass, double annualCatch)
    {
        var production = GrowthRate * biomass * (1 - biomass / CarryingCapacity);
        return Math.Max(0, biomass + production - annualCatch);
    }

    /// <summary>The biomass at the start of each year and after the last, for a stock that starts unfished.</summary>
    public double[] BiomassHistory(IReadOnlyList<double> catches)
    {
        var biomass = new double[catches.Count + 1];
        biomass[0] = CarryingCapacity;
        for (var year = 0; year < catches.Count; year++)
            biomass[year + 1] = NextBiomass(biomass[year], catches[year]);
        return biomass;
    }
}
