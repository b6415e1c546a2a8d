using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>
/// A stock's yearly series: their names, their observations, and those that only a whole history decides. A history
/// holds one particle's values by <see cref="SeriesRow"/> and step.
/// </summary>
internal sealed class StockSeries(Stock stock, ParameterLayout layout)
{
    public Quantity[] Quantities()
    {
        var series = new Quantity[SeriesRow.Count(stock.Surveys.Length)];
        series[SeriesRow.F] = new("f", SsraModel.RateUnit);
        series[SeriesRow.Ssb] = new("ssb", stock.SsbUnit);
        series[SeriesRow.Recruits] = new("recruits", "fish");
        series[SeriesRow.LogDeviation] = new("deviation");
        series[SeriesRow.VulnerableBiomass] = new("index", stock.BiomassUnit);
        series[SeriesRow.Lambda] = new("lambda");
        series[SeriesRow.Z] = new("z", SsraModel.RateUnit);
        series[SeriesRow.FOverFmsy] = new("f_over_fmsy");
        series[SeriesRow.SsbOverSsbmsy] = new("ssb_over_ssbmsy");
        foreach (var (i, survey) in stock.Surveys.Index())
        {
            series[SeriesRow.SurveyIndex(i)] = new($"index[{survey.Name}]");
            series[SeriesRow.SurveyLambda(i)] = new($"lambda[{survey.Name}]");
        }

        return series;
    }

    public Observation? Observed(int row, int step)
    {
        if (row == SeriesRow.Lambda)
            return ObservedLambda(step);
        if (row == SeriesRow.Z)
            return stock.Years[step].TotalMortality;
        if (SeriesRow.SurveyOf(row) is not { } place)
            return null;

        var survey = stock.Surveys[place];
        return row == SeriesRow.SurveyLambda(place) ? survey.Lambdas[step] : survey.Values[step];
    }

    /// <summary>The status in each step.</summary>
    public StockStatus[] Statuses(double[,] history, ReferencePoints points)
    {
        var fByYear = new double[stock.Years.Length];
        var statuses = new StockStatus[stock.Years.Length];
        for (var step = 0; step < statuses.Length; step++)
        {
            fByYear[step] = history[SeriesRow.F, step];
            var ssb = history[SeriesRow.Ssb, step];
            statuses[step] = stock.StatusRule.Judge(fByYear.AsSpan(0, step + 1), ssb, points.Fmsy, points.Ssbmsy);
        }

        return statuses;
    }

    /// <summary>
    /// Fills in the series that the kernels do not record, and puts each index on its survey's scale.
    /// </summary>
    public void Complete(double[,] history, double[] parameters, StockStatus[] statuses)
    {
        for (var step = 0; step < stock.Years.Length; step++)
        {
            var status = statuses[step];
            history[SeriesRow.FOverFmsy, step] = status.FOverFmsy;
            history[SeriesRow.SsbOverSsbmsy, step] = status.SsbOverSsbmsy;
            history[SeriesRow.Lambda, step] =
                step == 0 ? double.NaN : Lambda(history, SeriesRow.VulnerableBiomass, step, step - 1);
        }

        for (var place = 0; place < stock.Surveys.Length; place++)
        {
            FillLambdas(place, history);
            ScaleToSurvey(place, history, layout.ReadExtraSd(parameters, place));
        }
    }

    /// <summary>The predicted lambda between two steps of an index's row.</summary>
    public static double Lambda(double[,] history, int row, int step, int previousStep) =>
        GradientLikelihood.Lambda(history[row, step], history[row, previousStep]);

    /// <summary>
    /// The stock's own lambda is the one-year change in its vulnerable biomass. The first survey's ratio observes it
    /// only where that is the same thing.
    /// </summary>
    private Observation? ObservedLambda(int step)
    {
        var first = stock.Surveys.FirstOrDefault();
        if (first is null || !first.IsVulnerableBiomass)
            return null;

        var spansOneYear = first.PreviousStep(step) == step - 1;
        return spansOneYear ? first.Lambdas[step] : null;
    }

    private void FillLambdas(int place, double[,] history)
    {
        var survey = stock.Surveys[place];
        var indexRow = SeriesRow.SurveyIndex(place);
        var lambdaRow = SeriesRow.SurveyLambda(place);
        for (var step = 0; step < stock.Years.Length; step++)
        {
            if (survey.Lambdas[step] is not null)
                history[lambdaRow, step] = Lambda(history, indexRow, step, survey.PreviousStep(step));
        }
    }

    /// <summary>
    /// Multiplies a survey's predictions by the catchability that best fits this history. Those before its first
    /// value become missing.
    /// </summary>
    private void ScaleToSurvey(int place, double[,] history, double extraSd)
    {
        var survey = stock.Surveys[place];
        var row = SeriesRow.SurveyIndex(place);
        var catchability = new Catchability();
        for (var step = 0; step <= stock.LastStep; step++)
        {
            if (survey.Values[step] is { } observed)
                catchability = catchability.After(history[row, step], observed, extraSd);
        }

        var bestFit = catchability.BestFit;
        var firstStep = Array.FindIndex(survey.Values, value => value is not null);
        for (var step = 0; step < stock.Years.Length; step++)
            history[row, step] *= step >= firstStep ? bestFit : double.NaN;
    }
}
