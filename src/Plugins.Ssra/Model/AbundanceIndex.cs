namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// What an index of abundance measures (Conn 2008, section 2.2): I_t = q times the sum over a of N_{t,a} s_a w_a.
/// The catchability q is left out here, since neither likelihood needs it.
/// </summary>
/// <remarks>
/// The paper prints this sum with the numbers at the start of the year, but section 2.1, bullet 3, says that it uses
/// those at mid-year, and so do we. Extension: an index may have its own selectivity and timing, and count numbers.
/// </remarks>
/// <param name="Contributions">What one fish of each class adds: s_a w_a, or s_a alone for an index of numbers.</param>
/// <param name="Timing">The share of the year gone when it is taken.</param>
internal sealed record AbundanceIndex(double[] Contributions, double Timing)
{
    public const double MidYear = 0.5;

    /// <summary>The paper's index: the biomass that the fishery can catch, at mid-year.</summary>
    public static AbundanceIndex VulnerableBiomass(Biology biology) =>
        new(Array.ConvertAll(biology.Classes, age => age.VulnerableWeight), MidYear);

    /// <summary>I_t / q.</summary>
    /// <param name="numbers">N_{t,a} at the start of the year, with its recruits.</param>
    public double Predicted(AgeClass[] classes, ReadOnlySpan<double> numbers, double f)
    {
        var index = 0.0;
        for (var i = 0; i < classes.Length; i++)
        {
            // At mid-year, this is the N^mid_{t,a} of section 2.1, bullet 3.
            var alive = numbers[i] * classes[i].SurvivalUntil(Timing, f);
            index += alive * Contributions[i];
        }

        return index;
    }
}
