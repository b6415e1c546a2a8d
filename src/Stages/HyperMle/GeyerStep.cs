using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>One round: from psi to the best hyperparameters that its sample can vouch for. Points are in search coordinates.</summary>
internal sealed class GeyerStep
{
    /// <summary>A step ends where some group's weights have fallen to this share of effective draws.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Psi is an earlier estimate with the same error, so this is three standard errors of their difference.</summary>
    private const double Agreement = 4.25;

    public GeyerStep(ImportanceObjective objective, Coordinates coordinates, double[] psi)
    {
        (Objective, Psi) = (objective, psi);
        var best = objective.Maximise(psi, LeastShare);
        (Omega, Gain) = (best.Point, -best.Cost);
        Ratios = objective.Ratios(Omega);
        IsFree = [.. Omega.Select((x, i) => !coordinates.IsOnBound(i, x))];
        Information = objective.Information(Omega, IsFree);
        Errors =
            !IsCutShort && Cholesky.Of(Information) is { } factor
                ? objective.MonteCarloErrors(Omega, IsFree, factor)
                : [.. psi.Select(_ => double.NaN)];
    }

    public ImportanceObjective Objective { get; }

    public double[] Psi { get; }

    public double[] Omega { get; }

    /// <summary>The rise in log marginal likelihood.</summary>
    public double Gain { get; }

    public GroupRatio[] Ratios { get; }

    public bool[] IsFree { get; }

    public double[,] Information { get; }

    /// <summary>Monte Carlo errors. NaN if the step did not end at a peak.</summary>
    public double[] Errors { get; }

    public bool IsCutShort => Ratios.Min(ratio => ratio.EssShare) < 1.1 * LeastShare;

    public bool Agrees =>
        Omega.Select((x, i) => Math.Abs(x - Psi[i]) <= Agreement * Errors[i] + 1e-6).All(agrees => agrees);
}
