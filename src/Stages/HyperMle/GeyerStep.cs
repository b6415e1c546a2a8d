using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>
/// One round's move from psi to omega, the best hyperparameters among those for which the sample at psi is still
/// informative. Points and errors are in search coordinates.
/// </summary>
internal sealed class GeyerStep
{
    /// <summary>A step ends where some group's ESS has fallen to this share of the draws.</summary>
    private const double LeastEssShare = 0.2;

    /// <summary>
    /// Omega agrees with psi if it is within this many Monte Carlo errors. Psi is an earlier estimate with the same
    /// error, so this is 3 times the square root of 2: three standard errors of their difference.
    /// </summary>
    private const double AgreementInErrors = 4.25;

    /// <summary>Lets a hyperparameter with no Monte Carlo error, such as one on a bound, agree too.</summary>
    private const double AgreementFloor = 1e-6;

    public GeyerStep(ImportanceObjective objective, Coordinates coordinates, double[] psi)
    {
        Objective = objective;
        Coordinates = coordinates;
        Psi = psi;

        var best = objective.Maximise(psi, LeastEssShare);
        Omega = best.Point;
        LogLikelihoodGain = -best.Cost;
        Ratios = objective.Ratios(Omega);
        IsCutShort = ImportanceObjective.IsAtLimit(Ratios, LeastEssShare);
        IsFree = coordinates.AreFree(Omega);
        Information = objective.Information(Omega, IsFree);
        MonteCarloErrors = FindMonteCarloErrors();
    }

    public ImportanceObjective Objective { get; }

    public Coordinates Coordinates { get; }

    /// <summary>Where the sample was drawn.</summary>
    public double[] Psi { get; }

    /// <summary>Where the step ended.</summary>
    public double[] Omega { get; }

    /// <summary>The rise in log marginal likelihood from psi to omega.</summary>
    public double LogLikelihoodGain { get; }

    /// <summary>Each group's ratio at omega.</summary>
    public GroupRatio[] Ratios { get; }

    /// <summary>Whether the step ended because the weights grew too uneven, before it reached a peak.</summary>
    public bool IsCutShort { get; }

    /// <summary>Whether each coordinate of omega is clear of its bounds.</summary>
    public bool[] IsFree { get; }

    public double[,] Information { get; }

    /// <summary>Those of omega. They are NaN if the step did not end at a peak.</summary>
    public double[] MonteCarloErrors { get; }

    /// <summary>The effective sample size at omega of the group whose weights are the most uneven.</summary>
    public double LeastEss => Ratios.Min(ratio => ratio.EssShare) * Objective.DrawCount;

    /// <summary>Whether the step ended at a peak that is within Monte Carlo error of psi.</summary>
    public bool HasSettled => Enumerable.Range(0, Omega.Length).All(AgreesWithPsi);

    /// <summary>Converts an error in one coordinate of omega to the scale of the hyperparameter's value.</summary>
    public double ErrorOfValue(int index, double errorOfCoordinate) =>
        errorOfCoordinate * Coordinates.Slope(index, Omega[index]);

    private bool AgreesWithPsi(int index) =>
        Math.Abs(Omega[index] - Psi[index]) <= AgreementInErrors * MonteCarloErrors[index] + AgreementFloor;

    private double[] FindMonteCarloErrors()
    {
        // The information has a Cholesky factor only at a peak.
        var factor = IsCutShort ? null : Cholesky.Of(Information);
        if (factor is null)
            return [.. Omega.Select(_ => double.NaN)];

        return Objective.MonteCarloErrors(Omega, IsFree, factor);
    }
}
