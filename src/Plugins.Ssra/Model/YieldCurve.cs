using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// A stock's equilibrium yield against F, from 0 to the highest allowed. Its peak gives the F_msy and SSB_msy of
/// Conn (2008), section 4, which prints no equations for them. The yield is the equilibrium recruits times the yield
/// per recruit, with no recruitment deviations.
/// </summary>
internal sealed class YieldCurve
{
    // Each F on the grid is this share of the next, so the grid spans over five orders of magnitude, and then 0.
    private const double GridRatio = 0.85;
    private const int GridSteps = 80;

    private readonly Biology biology;
    private readonly double[] gridF = new double[GridSteps + 1];
    private readonly PerRecruit[] gridPerRecruit;

    public YieldCurve(Biology biology, double highestF)
    {
        this.biology = biology;
        gridF[GridSteps] = highestF;
        for (var i = GridSteps - 1; i > 0; i--)
            gridF[i] = gridF[i + 1] * GridRatio;
        gridPerRecruit = Array.ConvertAll(gridF, f => Equilibrium.At(biology, f));
    }

    public ReferencePoints Maximum(double r0, RecruitmentCurve curve)
    {
        var fmsy = FindFmsy(curve);
        var perRecruit = Equilibrium.At(biology, fmsy);
        var recruits = r0 * RelativeRecruits(curve, perRecruit);
        return new ReferencePoints(fmsy, Ssbmsy: recruits * perRecruit.Spawners, Msy: recruits * perRecruit.Yield);
    }

    /// <summary>Domed selectivity can give two peaks, so a grid finds the higher before a search refines it.</summary>
    private double FindFmsy(RecruitmentCurve curve)
    {
        var peak = Enumerable.Range(0, gridF.Length).MaxBy(i => RelativeYield(curve, gridPerRecruit[i]));
        var below = gridF[Math.Max(peak - 1, 0)];
        var above = gridF[Math.Min(peak + 1, GridSteps)];
        return LineSearch.Maximise(f => RelativeYield(curve, Equilibrium.At(biology, f)), below, above);
    }

    /// <summary>The equilibrium yield over R_0.</summary>
    private double RelativeYield(RecruitmentCurve curve, PerRecruit perRecruit) =>
        RelativeRecruits(curve, perRecruit) * perRecruit.Yield;

    private double RelativeRecruits(RecruitmentCurve curve, PerRecruit perRecruit) =>
        curve.EquilibriumRelativeRecruits(perRecruit.Spr(biology));
}

/// <summary>The maximum sustainable yield, with the F that takes it and the SSB that it leaves.</summary>
internal readonly record struct ReferencePoints(double Fmsy, double Ssbmsy, double Msy);
