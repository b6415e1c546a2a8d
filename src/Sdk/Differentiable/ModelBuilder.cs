using System.Globalization;
using Pipeline.Numerics.Differentiation;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Differentiable;

/// <summary>
/// What <see cref="DifferentiableModel.Define"/> declares its model to. Each name must be used once. Write a label in
/// brackets, as in <c>biomass[1993]</c>. Parameters and reported quantities with no label are shown after a run.
/// </summary>
public abstract class ModelBuilder
{
    private readonly HashSet<string> quantityNames = [];
    private readonly HashSet<string> observationNames = [];

    private protected ModelBuilder() { }

    /// <summary>Declares a parameter, and returns its value. It stays within its prior's range.</summary>
    /// <param name="name">Its row in <c>estimates</c>.</param>
    /// <param name="prior">A user's <see cref="Prior"/>, or any distribution. A fixed one makes it a constant.</param>
    /// <param name="start">Where searches begin, if it is within the range. By default, the prior's median.</param>
    /// <param name="unit">Null if it has none.</param>
    /// <param name="setting">The setting that gave the prior, for warnings that it shapes the posterior.</param>
    public Real Parameter(
        string name,
        Distribution prior,
        double? start = null,
        string? unit = null,
        string? setting = null
    ) => Declare(new Declaration(NewQuantity(name, unit), IsRandomEffect: false, prior, start, setting));

    /// <summary>Declares parameters with a joint prior, and returns their values.</summary>
    public Real[] Parameters(IReadOnlyList<string> names, JointDistribution prior) =>
        prior.Unfold(names.Count, (index, conditional) => Parameter(names[index], conditional));

    /// <summary>Declares a random effect, which <c>laplace</c> integrates out, and returns its value.</summary>
    /// <param name="name">Its row in <c>estimates</c>.</param>
    /// <param name="distribution">Given all that was declared before it.</param>
    /// <param name="start">Where searches begin, if it is within the range. By default, its median.</param>
    /// <param name="unit">Null if it has none.</param>
    public Real RandomEffect(string name, Distribution distribution, double? start = null, string? unit = null)
    {
        RequireNormalised(name, distribution);
        var quantity = NewQuantity(name, unit) with { IsMain = false };
        return Declare(new Declaration(quantity, IsRandomEffect: true, distribution, start, Setting: null));
    }

    /// <summary>Declares random effects with a joint distribution, and returns their values.</summary>
    public Real[] RandomEffects(IReadOnlyList<string> names, JointDistribution distribution) =>
        distribution.Unfold(names.Count, (index, conditional) => RandomEffect(names[index], conditional));

    /// <summary>
    /// Declares an observation. Leave out one that is missing. One-step-ahead residuals predict each observation from
    /// those declared before it, so declare them in order of time.
    /// </summary>
    /// <param name="name">The same in every model of these data, so that <c>compare</c> can pair them.</param>
    /// <param name="value">What was observed.</param>
    /// <param name="distribution">What the model expects of it.</param>
    /// <param name="source">
    /// Its set of data, by which profiles are split. By default, its name without the label.
    /// </param>
    /// <returns>The value. Use this in any later equation, because it differs when data are simulated.</returns>
    public double Observe(string name, double value, Distribution distribution, string? source = null)
    {
        RequireNormalised(name, distribution);
        RequireNewObservation(name, [value]);
        return Add(new ValueObservation(name, source ?? BracketedName.Stem(name), value, distribution));
    }

    /// <summary>
    /// Declares observations with a joint distribution. Each counts as a point, given those before it.
    /// </summary>
    /// <returns>The values, as <see cref="Observe"/> returns one.</returns>
    public double[] ObserveJointly(
        IReadOnlyList<string> names,
        IReadOnlyList<double> values,
        JointDistribution distribution,
        string? source = null
    )
    {
        if (names.Count != values.Count)
            throw new ArgumentException("Each value needs one name.", nameof(names));

        return Array.ConvertAll(distribution.Unfold(names.Count, ObserveOne), value => value.StartValue);

        // The last of some shares that sum to 1 says nothing more.
        Real ObserveOne(int index, Distribution conditional) =>
            conditional is FixedDistribution
                ? conditional.Mean
                : Observe(names[index], values[index], conditional, source);
    }

    /// <summary>Declares a sample's counts by class, such as one year's ages, as one observation.</summary>
    /// <param name="name">As in <see cref="Observe"/>.</param>
    /// <param name="counts">One for each class. They need not be whole.</param>
    /// <param name="composition">What the model expects of them.</param>
    /// <param name="source">As in <see cref="Observe"/>.</param>
    /// <param name="classes">Each class's label, for its residual. By default they are numbered from 1.</param>
    /// <returns>The counts, as <see cref="Observe"/> returns a value.</returns>
    public double[] ObserveCounts(
        string name,
        IReadOnlyList<double> counts,
        Composition composition,
        string? source = null,
        IReadOnlyList<string>? classes = null
    )
    {
        classes ??=
        [
            .. Enumerable.Range(1, counts.Count).Select(place => place.ToString(CultureInfo.InvariantCulture)),
        ];
        if (classes.Count != counts.Count)
            throw new ArgumentException("Each count needs one class.", nameof(classes));

        RequireNewObservation(name, counts);
        if (counts.Any(count => count < 0) || counts.Sum() == 0)
            throw Refusal($"the counts of {Words.Quote(name)} must be 0 or more, and not all 0. Check the data.");

        return Add(new CountsObservation(name, source ?? BracketedName.Stem(name), [.. counts], classes, composition));
    }

    /// <summary>
    /// Declares an observation whose likelihood you work out yourself, as for a censored value or a hidden Markov
    /// chain. It has no residual, and a model with one cannot be simulated.
    /// </summary>
    public void AddLikelihood(string name, double value, Real logLikelihood, string? source = null)
    {
        RequireNewObservation(name, [value]);
        Add(new CustomObservation(name, source ?? BracketedName.Stem(name), value, logLikelihood));
    }

    /// <summary>
    /// Takes a penalty, which must not be negative, off the log density. Use it for a prior on a derived quantity, or
    /// to keep a stock above 0.
    /// </summary>
    public void Penalise(string name, Real penalty) => Add(new DensityTerm(name, Source: null, -penalty));

    /// <summary>
    /// Declares a derived quantity, which gets a row in <c>estimates</c> and a column in <c>draws</c>.
    /// </summary>
    public void Report(string name, Real value, string? unit = null) =>
        Add(new RecordedQuantity(NewQuantity(name, unit), value));

    /// <summary>Declares the probability that a number is above 0, such as F less its limit.</summary>
    public void ReportProbability(string name, Real isPositive)
    {
        var quantity = NewQuantity(name, unit: null) with { IsProbability = true };
        Add(new RecordedQuantity(quantity, Real.Where(isPositive, 1, 0)));
    }

    private protected static InputException Refusal(string message) => new(place: null, message);

    private protected abstract Real Declare(Declaration declaration);

    private protected abstract double Add(ValueObservation observation);

    private protected abstract double[] Add(CountsObservation observation);

    private protected abstract void Add(CustomObservation observation);

    private protected abstract void Add(DensityTerm penalty);

    private protected abstract void Add(RecordedQuantity reported);

    private static void RequireNormalised(string name, Distribution distribution)
    {
        if (!distribution.LacksNormalisingTerm)
            return;

        throw Refusal(
            $"the distribution of {Words.Quote(name)} is cut off by 'Within' and also depends on parameters, "
                + "so its density would be wrong. The model needs a distribution that has this range by itself."
        );
    }

    private static InputException Repeated(string name) =>
        Refusal(
            $"the model declares {Words.Quote(name)} twice. Look for a repeated row in the data, "
                + "or give each a label of its own."
        );

    private Quantity NewQuantity(string name, string? unit)
    {
        if (name is "chain" or "draw")
            throw Refusal($"the model cannot call a quantity '{name}', which is a column of 'draws'. Rename it.");
        if (!quantityNames.Add(name))
            throw Repeated(name);

        return new Quantity(name, unit) { IsMain = !name.EndsWith(']') };
    }

    private void RequireNewObservation(string name, IReadOnlyList<double> values)
    {
        if (!observationNames.Add(name))
            throw Repeated(name);
        if (!values.All(double.IsFinite))
            throw Refusal(
                $"the observation {Words.Quote(name)} is not a finite number. Leave it out if it is missing."
            );
    }
}
