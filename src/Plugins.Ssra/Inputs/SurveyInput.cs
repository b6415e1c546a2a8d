using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>Lays each index out by year, with what it measures.</summary>
internal sealed class SurveyInput(
    SsraSettings settings,
    Schedules schedules,
    Biology biology,
    YearSpan span,
    Action<Finding> report
)
{
    private int Steps => span.Last - span.First + 1;

    public static Survey[] Read(
        SsraSettings settings,
        ITableSource tables,
        Schedules schedules,
        Biology biology,
        YearSpan span,
        Action<Finding> report
    )
    {
        if (tables.Has(Ports.Index) && tables.Has(Ports.Growth))
            throw new InputException(
                null,
                "'index' and 'growth' are two forms of one input. Keep one of them in 'needs'."
            );

        var input = new SurveyInput(settings, schedules, biology, span, report);
        Survey[] surveys = tables.Has(Ports.Growth)
            ? [input.FromRatios((span with { First = span.First + 1 }).Rows<GrowthRow>(tables, Ports.Growth))]
            :
            [
                .. span.Rows<IndexRow>(tables, Ports.Index, row => row.Index)
                    .Index()
                    .GroupBy(row => row.Item.Index)
                    .OrderBy(rows => rows.Key, StringComparer.Ordinal)
                    .Select(input.FromIndex),
            ];
        var names = surveys.Select(survey => survey.Name).ToList();
        InputException.ThrowIfAny(
            settings
                .Indices.Keys.Except(names)
                .Select(name => new InputProblem(
                    Place.InSetting($"indices.{name}"),
                    $"there is no index {Words.Quote(name)}. {Words.Suggest(name, names)}"
                ))
        );
        if (settings.Indices.Count > 0 && names.Except(settings.Indices.Keys).ToList() is { Count: > 0 } plain)
            report(
                Finding.Note(
                    "index-defaults",
                    $"'indices' does not list {Words.List(plain)}, which is taken for the mid-year vulnerable biomass."
                )
            );
        return surveys;
    }

    private Survey FromRatios(IReadOnlyList<GrowthRow> rows)
    {
        var survey = Blank(Ports.Growth, isByLevel: false);
        foreach (var row in rows)
        {
            var step = row.Year - span.First;
            (survey.Ratios[step], survey.IsTaken[step], survey.IsTaken[step - 1]) = (
                new Observation(row.Lambda, row.Se),
                true,
                true
            );
        }

        return Floored(survey);
    }

    private Survey FromIndex(IGrouping<string, (int Index, IndexRow Item)> rows)
    {
        var own = Settings(rows.Key);
        var survey = Blank(rows.Key, (own.Fit ?? settings.IndexFit) == IndexFit.Level);
        var taken = rows.Where(row => row.Item.Value is not null).OrderBy(row => row.Item.Year).ToList();
        var hasCv = own.Cv is not null || taken.Any(row => row.Item.Cv is not null);
        if (taken.Count < 2)
            throw new InputException(
                Place.InTable(Ports.Index, rows.First().Index),
                $"{Words.Quote(rows.Key)} has under two values, so it shows no change. Add years, or leave it out."
            );
        if (!hasCv && (survey.IsByLevel || settings.LambdaSe is null))
            throw new InputException(
                Place.InTable(Ports.Index),
                $"{Words.Quote(rows.Key)} has no CVs. Add a column 'cv', or set the model's 'indices.{rows.Key}.cv'{(survey.IsByLevel ? "" : " or 'lambda_se'")}."
            );
        if (hasCv && settings.LambdaSe is not null)
            report(
                Finding.Note(
                    "unused-setting",
                    $"{Words.Quote(rows.Key)} has CVs, which are used in its place.",
                    Place.InSetting("lambda_se")
                )
            );
        InputException.ThrowIfAny(
            taken
                .Where(row => hasCv && (row.Item.Cv ?? own.Cv) is null)
                .Select(row => new InputProblem(
                    Place.InTable(Ports.Index, row.Index, "cv"),
                    "the cell is empty, though other years have a CV. Fill it in."
                ))
        );

        foreach (var (_, row) in taken)
        {
            var (step, value) = (row.Year - span.First, row.Value!.Value);
            var cv = row.Cv ?? own.Cv ?? settings.LambdaSe!.Value / Math.Sqrt(2);
            (survey.Values[step], survey.IsTaken[step]) = (new Observation(value, value * cv), true);
            if (!survey.IsByLevel && survey.Previous(step) is >= 0 and var before && survey.Values[before] is { } last)
            {
                // The delta method, for independent errors in the two years.
                var (lambda, lastCv) = (value / last.Value, last.Se / last.Value);
                survey.Ratios[step] = new Observation(
                    lambda,
                    hasCv ? lambda * Math.Sqrt(cv * cv + lastCv * lastCv) : settings.LambdaSe!.Value
                );
            }
        }

        return Floored(survey);
    }

    private IndexSettings Settings(string name) => settings.Indices.GetValueOrDefault(name) ?? new IndexSettings();

    private Survey Blank(string name, bool isByLevel)
    {
        var own = Settings(name);
        var selectivity = own.Selectivity is null
            ? [.. biology.Classes.Select(age => age.Selectivity)]
            : Enumerable
                .Range(0, biology.Sexes)
                .SelectMany(sex =>
                    schedules.Read(
                        own.Selectivity,
                        "",
                        sex,
                        $"indices.{name}.selectivity",
                        new LimitsAttribute { AtLeast = 0 }
                    )
                )
                .ToArray();
        double[] contributions =
        [
            .. selectivity.Zip(biology.Classes, (share, age) =>
                share * (own.Measure == Measure.Biomass ? age.Weight : 1)
            ),
        ];
        return contributions.Max() == 0
            ? throw new InputException(
                Place.InSetting($"indices.{name}"),
                "this index sees no fish. Check its selectivity, and the weights."
            )
            : new Survey
            {
                Name = name,
                Contributions = contributions,
                Timing = own.Timing,
                IsOfFishery = own is { Selectivity: null, Measure: Measure.Biomass, Timing: 0.5 },
                IsByLevel = isByLevel,
                Values = new Observation?[Steps],
                Ratios = new Observation?[Steps],
                IsTaken = new bool[Steps],
                ExtraPrior = own.ExtraSd,
            };
    }

    private Survey Floored(Survey survey)
    {
        var raised = Enumerable
            .Range(0, Steps)
            .Where(step => survey.Ratios[step]?.Se < settings.LambdaSeFloor)
            .ToList();
        raised.ForEach(step => survey.Ratios[step] = survey.Ratios[step]!.Value with { Se = settings.LambdaSeFloor });
        if (raised.Count > 0)
            report(
                Finding.Note(
                    "se-floor",
                    $"the standard error of lambda was raised to 'lambda_se_floor', {settings.LambdaSeFloor}, for {Words.Quote(survey.Name)} in {Words.List(raised.Select(step => span.First + step))}."
                )
            );
        return survey;
    }
}
