using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The parameters of a <see cref="LikelihoodModel"/>, as searches and chains move over them. A free parameter's score
/// is the standard normal deviate with the same quantile as its value has in its prior. On that scale every prior is a
/// standard normal, and has no bounds.
/// </summary>
internal sealed class ParameterSpace(LikelihoodModel model)
{
    /// <summary>
    /// Probabilities are kept this far from 0 and 1, where an unbounded prior's quantile is infinite.
    /// </summary>
    private const double SmallestTail = 1e-15;

    /// <summary>If this many draws from the priors are all impossible, the priors do not suit the data.</summary>
    private const int MostTries = 20_000;

    /// <summary>The places among the model's parameters of those that are not fixed.</summary>
    public int[] FreeIndices { get; } =
    [.. Enumerable.Range(0, model.Parameters.Count).Where(index => model.Parameters[index].Prior.Fixed is null)];

    /// <summary>The log likelihood of all the data, or negative infinity if it is not finite.</summary>
    /// <param name="values">The values of all the parameters.</param>
    public double LogLikelihood(double[] values)
    {
        var sum = model.Fit(values).Sum(point => point.LogLikelihood);
        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    /// <summary>The values of all the parameters, from those of the free ones.</summary>
    public double[] WithFixedValues(double[] freeValues)
    {
        var values = model.Parameters.Select(parameter => parameter.Prior.Fixed ?? 0).ToArray();
        foreach (var (index, value) in FreeIndices.Zip(freeValues))
            values[index] = value;
        return values;
    }

    /// <summary>The values of all the parameters, from the scores of the free ones.</summary>
    public double[] ValuesAt(double[] scores)
    {
        var freeValues = new double[FreeIndices.Length];
        for (var i = 0; i < freeValues.Length; i++)
        {
            var probability = Math.Clamp(Normal.Cdf(scores[i]), SmallestTail, 1 - SmallestTail);
            freeValues[i] = model.Parameters[FreeIndices[i]].Prior.Quantile(probability);
        }

        return WithFixedValues(freeValues);
    }

    /// <summary>The scores of the likeliest of some draws from the priors.</summary>
    /// <param name="tries">How many draws to make. More are made only while all so far are impossible.</param>
    public double[] LikeliestPriorDraw(int tries, RandomStream random)
    {
        double[]? bestScores = null;
        var bestLogLikelihood = double.NegativeInfinity;
        for (var tried = 0; tried < MostTries; tried++)
        {
            if (tried >= tries && bestScores is not null)
                break;

            var scores = new double[FreeIndices.Length];
            random.FillNormal(scores);
            var logLikelihood = LogLikelihood(ValuesAt(scores));
            if (logLikelihood > bestLogLikelihood)
            {
                bestScores = scores;
                bestLogLikelihood = logLikelihood;
            }
        }

        if (bestScores is null)
        {
            throw new InputException(
                null,
                "no draw from the priors can give these data. Check the data's units, and widen the priors."
            );
        }

        return bestScores;
    }
}
