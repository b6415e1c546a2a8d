using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The normal state-space model of Newman (2000), and its likelihood by the Kalman filter (section 3.4).
/// <code>
/// n_t = M_t S_t n_(t-1) + w_t,   w_t ~ normal(0, Sigma_w)    (3.1)
/// c_t = H_t n_t + v_t,           v_t ~ normal(0, Sigma_v)    (3.2)
/// </code>
/// The paper does not print the covariances. It says that they come from sums of multinomials, and refers to Newman
/// (1998), which it misprints there as 1988. We take them at the expected abundance e_t, and take n_0 as known exactly.
/// The stages use the faster <c>Kernels/KalmanKernel</c>, which tests hold to this.
/// </summary>
/// <param name="varianceFloor">See <see cref="RecoveryVariance"/>.</param>
internal sealed class NormalStateSpace(Season season, double varianceFloor)
{
    private readonly int areas = season.Coast.AreaCount;

    /// <summary>Equation 3.1: the element [to, from] of G = M_t S_t.</summary>
    public double Transition(int week, int to, int from) =>
        season.Moves[week][from, to] * season.SurvivalInto(week, from);

    /// <summary>
    /// Equation 3.1: the element [i, j] of Sigma_w = diag(G e) - G diag(e) G', where e is e_(t-1). The fish that leave
    /// each area are a multinomial, and this is the sum of those multinomials' covariances.
    /// </summary>
    public double ProcessCovariance(int week, int i, int j)
    {
        var before = season.ExpectedBefore(week);
        var covariance = i == j ? season.Expected[week][i] : 0;
        for (var from = 0; from < areas; from++)
            covariance -= Transition(week, i, from) * before[from] * Transition(week, j, from);
        return covariance;
    }

    /// <summary>
    /// Equation 3.2: a diagonal element of Sigma_v, which has no others. It is the binomial variance e h (1 - h) plus
    /// a floor. The floor is ours, and keeps a recovery possible where none is expected.
    /// </summary>
    public static double RecoveryVariance(double expected, double harvest, double floor) =>
        expected * harvest * (1 - harvest) + floor;

    /// <summary>
    /// ln f(C_k | Theta_k) of section 4.1. Sigma_v is diagonal, so the filter can take in one area at a time. A cell
    /// that was not sampled is passed over.
    /// </summary>
    public double LogLikelihood(Cohort cohort)
    {
        var state = new State([.. season.Start], new double[areas, areas]);
        var logLikelihood = 0.0;
        for (var week = 0; week < season.Coast.Weeks; week++)
        {
            state = Predict(state, week);
            for (var area = 0; area < areas; area++)
            {
                if (cohort.IsSampled(week, area))
                    logLikelihood += Observe(state, week, area, cohort.Recoveries[week, area]);
            }
        }

        return logLikelihood;
    }

    /// <summary>Equation 3.1 turns a mean m and a covariance P into G m and G P G' + Sigma_w.</summary>
    private State Predict(State before, int week)
    {
        var after = new State(new double[areas], new double[areas, areas]);
        for (var i = 0; i < areas; i++)
        {
            for (var from = 0; from < areas; from++)
                after.Mean[i] += Transition(week, i, from) * before.Mean[from];
            for (var j = 0; j < areas; j++)
                after.Covariance[i, j] = MovedCovariance(before, week, i, j) + ProcessCovariance(week, i, j);
        }

        return after;
    }

    /// <summary>The element [i, j] of G P G'.</summary>
    private double MovedCovariance(State before, int week, int i, int j)
    {
        var sum = 0.0;
        for (var k = 0; k < areas; k++)
        {
            for (var l = 0; l < areas; l++)
                sum += Transition(week, i, k) * before.Covariance[k, l] * Transition(week, j, l);
        }

        return sum;
    }

    /// <summary>Updates the state with one cell's recoveries by equation 3.2, and returns their log density.</summary>
    private double Observe(State state, int week, int area, double recoveries)
    {
        var harvest = season.Harvest[week][area];
        var noise = RecoveryVariance(season.Expected[week][area], harvest, varianceFloor);
        var predicted = harvest * state.Mean[area];
        var variance = harvest * harvest * state.Covariance[area, area] + noise;

        var gain = new double[areas];
        for (var i = 0; i < areas; i++)
            gain[i] = harvest * state.Covariance[i, area] / variance;

        for (var i = 0; i < areas; i++)
        {
            state.Mean[i] += gain[i] * (recoveries - predicted);
            for (var j = 0; j < areas; j++)
                state.Covariance[i, j] -= gain[i] * variance * gain[j];
        }

        return Normal.LogDensity(recoveries, predicted, Math.Sqrt(variance));
    }

    /// <summary>The distribution of n_t, given the recoveries so far.</summary>
    private sealed record State(double[] Mean, double[,] Covariance);
}
