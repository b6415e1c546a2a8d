namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The model of Newman (2000): tagged fish start along a line of areas, are fished week by week, and move home.
/// Section 3 divides it into the three replaceable modules that this record holds.
/// <para>The paper's equations are in these types:</para>
/// <list type="table">
/// <item>Section 3, the line of A areas and the T weeks: <see cref="Model.Coast"/>.</item>
/// <item>Section 3, the data R, effort and c_t: <see cref="Cohort"/>.</item>
/// <item>Equations 3.1 and 3.2, their covariances and their likelihood: <see cref="NormalStateSpace"/>.</item>
/// <item>The matrices M_t, S_t and H_t of those equations, and the mean of n_t: <see cref="Season"/>.</item>
/// <item>Section 3.1, the state n_0: <see cref="Season.SetStart"/> and <see cref="BetaStart"/>.</item>
/// <item>Section 3.2, M, F, survival and harvest: <see cref="EffortMortality"/>.</item>
/// <item>Equations 3.3 and 3.4, one fish's move: <see cref="BetaStep"/>.</item>
/// <item>Section 3.3, the double integral that gives M_t: <see cref="BetaMovement"/>.</item>
/// <item>Section 3.4, the parameters Theta: <see cref="CohortParameters"/>.</item>
/// <item>Sections 4 and 5.1, the hyperdistribution h(Theta | Omega): <see cref="Hierarchy"/>.</item>
/// <item>Section 5.6, steps 2 and 3: <see cref="FutureCohort"/>. Step 4: <see cref="SimulatedCohort"/>.</item>
/// </list>
/// <para>The rest know nothing of fish, so the general layer computes them:</para>
/// <list type="table">
/// <item>Section 3.4, each cohort's own estimates: the stage <c>mle</c>, in <c>src/Stages/Mle</c>.</item>
/// <item>Section 3.4, the smoother: <see cref="Numerics.StateSpace.KalmanFilter"/>.</item>
/// <item>
/// The density h, the chain of sections 4.2 and 5.2, and step 1 of section 5.6:
/// <see cref="Sdk.Hierarchies.HierarchicalModel"/>.
/// </item>
/// <item>Equations 4.1 to 4.7, the estimate of Omega: the stage <c>hyper-mle</c>, in <c>src/Stages/HyperMle</c>.</item>
/// <item>Section 4.4, the empirical Bayes estimates: the stage <c>mcmc</c>, in <c>src/Stages/Mcmc</c>.</item>
/// <item>Section 5.6, loss and risk: the stage <c>plan</c>, in <c>src/Stages/Plans</c>.</item>
/// </list>
/// <para>
/// <see cref="UniformStart"/>, <see cref="StepwiseMovement"/>, <see cref="MultinomialLikelihood"/> and
/// <see cref="SampledLikelihood"/> are alternatives that the paper does not have. Each type says where it departs from
/// the paper.
/// </para>
/// </summary>
internal sealed record HarvestAndMigration(
    Coast Coast,
    IInitialDistribution Initial,
    EffortMortality Mortality,
    IMovement Movement
);
