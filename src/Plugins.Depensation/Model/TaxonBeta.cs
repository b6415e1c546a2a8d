namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equation 12 of Liermann and Hilborn (1997): among a taxon's stocks, scaled q is beta(alpha, beta). It is given here
/// by the two hyperparameters on which the paper's hyperprior is uniform. <see cref="ScaledBeta"/> has its density.
/// </summary>
/// <param name="Mean">alpha / (alpha + beta), from 0 to 1.</param>
/// <param name="Spread">(alpha + beta)^(-1/2), from 0 to 1, since the paper keeps alpha + beta above 1.</param>
internal readonly record struct TaxonBeta(double Mean, double Spread)
{
    public double Alpha => Mean / (Spread * Spread);

    public double Beta => (1 - Mean) / (Spread * Spread);

    public ScaledBeta Distribution => new(Alpha, Beta);
}
