using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Schaefer;

public sealed class SchaeferPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services.AddStage<SchaeferStage>();
}

internal sealed record YearRow
{
    [Description("The year. Every one needs a row, in order.")]
    public required int Year { get; init; }

    [Description("The catch, in tonnes.")]
    [Limits(AtLeast = 0)]
    public required double Catch { get; init; }

    [Description("An index of biomass at the start of the year. Empty where there was no survey.")]
    [Limits(Above = 0)]
    public required double? Index { get; init; }
}

internal sealed record SchaeferSettings : ICheckedSettings
{
    [Description("The prior of the growth rate, a year.")]
    public Prior R { get; init; } = new() { LogUniform = [0.05, 1.5] };

    [Description("The prior of the carrying capacity, in tonnes.")]
    public required Prior K { get; init; }

    [Description("The prior of the index's catchability.")]
    public required Prior Q { get; init; }

    [Description("The prior of the sd of the log index.")]
    public Prior Sigma { get; init; } = new() { LogUniform = [0.02, 1] };

    [Description("Constant catches to project for ten years.")]
    [Limits(AtLeast = 0)]
    public IReadOnlyList<double> Catches { get; init; } = [0];

    public IEnumerable<SettingProblem> Check() =>
        new[] { R, K, Q, Sigma }.Any(prior => prior.Lowest < 0) ? [new(null, "every parameter is above 0. Choose priors that are.")] : [];
}

internal sealed class SchaeferStage() : ModelStage<SchaeferSettings, SchaeferModel>(
    "schaefer.model", "Schaefer's (1954) surplus production, from an unfished start.", [Port.Table<YearRow>("series", "Catches and an index.")])
{
    protected override SchaeferModel Build(SchaeferSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var years = inputs.Rows<YearRow>("series");
        InputException.ThrowIfAny(years.Index().Skip(1).Where(row => row.Item.Year != years[row.Index - 1].Year + 1)
            .Select(row => new InputProblem(Place.InTable("series", row.Index, "year"), "this does not follow the year above. Give every year, in order.")));
        return new SchaeferModel(settings, years);
    }
}
