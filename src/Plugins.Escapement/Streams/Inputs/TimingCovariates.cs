using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>Gives each observed run its covariates of timing, from a table by year, by stream, or by both.</summary>
internal static class TimingCovariates
{
    public static StreamYear[] AddTo(StreamYear[] runs, StreamPriors priors, ITableSource tables)
    {
        var table = tables.Has(StreamPorts.Covariates) ? tables.Table(StreamPorts.Covariates) : null;
        var isByStream = table?.Find("stream") is not null && runs[0].Stock.Stream is not null;
        var isByYear = table?.Find("year") is not null || !isByStream;
        var columns = new List<string>();
        if (isByStream)
            columns.Add("stream");
        if (isByYear)
            columns.Add("year");

        string[] labels = [.. runs.Select(LabelOf).Distinct()];
        Hyperdistribution[] timing = [priors.ArrivalMean.Distribution, priors.LogArrivalSd.Distribution];
        var covariates = Covariates.Read(tables, StreamPorts.Covariates, columns, labels, timing);
        return Array.ConvertAll(runs, run => run with { Covariates = covariates.Of(LabelOf(run)) });

        string LabelOf(StreamYear run) =>
            Labels.Join(isByStream ? run.Stock.Stream : null, isByYear ? $"{run.Year}" : null);
    }
}
