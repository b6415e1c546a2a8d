using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Dynamics;

internal readonly record struct ReferencePoints(double Fmsy, double Ssbmsy, double Msy);

/// <summary>The stock's equilibrium yield against F, from 0 to the highest allowed.</summary>
internal sealed class YieldCurve
{
    private const int GridPoints = 80;
    private const double GridRatio = 0.85;

    private readonly Biology biology;
    private readonly double[] grid = new double[GridPoints + 1];
    private readonly PerRecruit[] onGrid;

    public YieldCurve(Biology biology, double highestF)
    {
        this.biology = biology;
        grid[GridPoints] = highestF;
        for (var i = GridPoints - 1; i > 0; i--)
            grid[i] = grid[i + 1] * GridRatio;
        onGrid = Array.ConvertAll(grid, biology.At);
    }

    public ReferencePoints Maximum(double r0, Recruitment curve)
    {
        // Domed selectivity can give the curve two peaks, so a grid finds the higher before the search refines it.
        var peak = Enumerable.Range(0, grid.Length).MaxBy(i => Yield(curve, onGrid[i]));
        var f = LineSearch.Maximise(
            trial => Yield(curve, biology.At(trial)),
            grid[Math.Max(peak - 1, 0)],
            grid[Math.Min(peak + 1, GridPoints)]
        );
        var perRecruit = biology.At(f);
        var recruits = r0 * Recruits(curve, perRecruit);
        return new ReferencePoints(f, recruits * perRecruit.Spawners, recruits * perRecruit.Yield);
    }

    private double Yield(Recruitment curve, PerRecruit perRecruit) => Recruits(curve, perRecruit) * perRecruit.Yield;

    private double Recruits(Recruitment curve, PerRecruit perRecruit) =>
        curve.EquilibriumRecruits(perRecruit.Spawners / biology.UnfishedSpawnersPerRecruit);
}
