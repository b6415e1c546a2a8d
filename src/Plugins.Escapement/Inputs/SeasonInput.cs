using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Turns the model's inputs into its seasons. It refuses bad counts, and reports awkward ones.</summary>
internal static class SeasonInput
{
    public static Season[] Read(EscapementSettings settings, ITableSource tables, Action<Finding> report)
    {
        var rows = tables.Rows<CountRow>(SeriesInput.CountsPort);
        var series = SeriesInput.Read(tables, byMethod: false, report);
        CountFaults.ThrowIfAny(rows, series, settings);

        var fitted = FittedLifeInput.Apply(settings, tables);
        var values = series.ConvertAll(one => SeasonValues.Of(one.YearRow, fitted));
        Finding[] findings =
        [
            .. AwkwardCounts.Find(rows, series, settings),
            .. CountSlips.Find(series),
            .. new SettingSlips(fitted, isLifeFitted: tables.Has(FittedLifeInput.Port.Name)).Find(series),
            .. new YearSlips(tables, series).Find(settings.StreamLifeConfirmed),
            .. Assumptions.Find(values, series[0].Key.Species, settings.StreamLifeConfirmed),
        ];
        foreach (var finding in findings)
            report(finding);

        return [.. series.Zip(values, (one, given) => new Season(one, given.Life, given.Efficiency, given.Goal))];
    }
}
