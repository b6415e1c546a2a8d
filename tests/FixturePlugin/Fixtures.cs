using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.FixturePlugin;

/// <summary>Small stages for testing the engine, written against the public Sdk alone.</summary>
public sealed class Fixtures : IPlugin
{
    public void Register(IServiceCollection services)
    {
        if (Environment.GetEnvironmentVariable("FIXTURE_FAILS_TO_LOAD") is { } message)
            throw new InvalidOperationException(message);
        services
            .AddSingleton<Greeting>()
            .AddStage<AddStage>()
            .AddStage<NoiseStage>()
            .AddStage<TroubleStage>()
            .AddStage<GatherStage>()
            .AddStage<RollCallStage>();
        services
            .AddStage<LinesStage>()
            .AddStage<RatesStage>()
            .AddStage<FitTablesStage>()
            .AddStage<MeansStage>()
            .AddStage<PairsStage>()
            .AddStage<BetsStage>()
            .AddStage<FlawedStage>()
            .AddStage<LevelStage>()
            .AddStage<CeilingStage>();
    }
}

/// <summary>A service that a stage gets by injection.</summary>
internal sealed class Greeting
{
    public string Text { get; } = "Adds a number to a table's values.";
}

internal sealed record ValueRow
{
    [Limits(AtLeast = 0)]
    public required double Value { get; init; }
}

internal sealed record AddSettings
{
    public double Amount { get; init; }

    public int Whole { get; init; }

    /// <summary>Changes the key and not the result.</summary>
    public string? Comment { get; init; }
}

internal sealed class AddStage(Greeting greeting) : Stage<AddSettings>
{
    public override StageInfo Info =>
        new("test.add", greeting.Text)
        {
            Inputs = [Port.Table<ValueRow>("values", "Numbers.") with { IsOptional = true }],
            Outputs = [new("values", "The sums."), new("never", "A table that is declared and not written.")],
        };

    protected override void Run(AddSettings settings, IStageContext context)
    {
        var values = context.Has("values") ? context.Rows<ValueRow>("values").Select(row => row.Value).ToList() : [0];
        context.Write(
            "values",
            new Table([Column.OfNumbers("value", values.Select(value => value + settings.Amount + settings.Whole))])
        );
        if (values.IndexOf(13) is >= 0 and var unlucky)
            context.Report(Finding.Note("unlucky", "thirteen.", Place.InTable("values", unlucky, "value")));
    }
}

internal sealed record NoiseSettings
{
    public int Rows { get; init; } = 3;

    public int Milliseconds { get; init; }
}

internal sealed class NoiseStage : Stage<NoiseSettings>
{
    public override StageInfo Info { get; } =
        new("test.noise", "Draws uniforms, slowly.")
        {
            Inputs = [Port.Table("after", "A stage to wait for.") with { IsOptional = true }],
            Outputs = [new("values", "The draws.")],
            IsRandom = true,
        };

    protected override void Run(NoiseSettings settings, IStageContext context)
    {
        for (var waited = 0; waited < settings.Milliseconds; waited += 10)
        {
            context.Progress((double)waited / settings.Milliseconds, "dawdling");
            Thread.Sleep(10);
        }

        var random = context.Seed.Open();
        context.Write(
            "values",
            new Table([Column.OfNumbers("value", Enumerable.Range(0, settings.Rows).Select(_ => random.NextUniform()))])
        );
    }
}

internal enum Trouble
{
    Throw,
    FailGate,

    /// <summary>Sleeps through any cancellation while the file 'hold' is in the working folder.</summary>
    Hang,

    /// <summary>Finishes only if another stage is running at the same time.</summary>
    Meet,
    Escape,
}

internal sealed record TroubleSettings
{
    public required Trouble Kind { get; init; }

    public int Copy { get; init; }
}

internal sealed class TroubleStage : Stage<TroubleSettings>
{
    private static readonly Barrier Meeting = new(2);

    public override StageInfo Info { get; } =
        new("test.trouble", "Misbehaves.")
        {
            Inputs = [Port.Table("after", "A stage to wait for.") with { IsOptional = true }],
            Outputs = [new("values", "A one."), new("../outside", "A name that leads out of the run.")],
        };

    protected override void Run(TroubleSettings settings, IStageContext context)
    {
        context.Write(
            settings.Kind == Trouble.Escape ? "../outside" : "values",
            new Table([Column.OfNumbers("value", [1.0])])
        );
        if (
            settings.Kind == Trouble.Throw
            || (settings.Kind == Trouble.Meet && !Meeting.SignalAndWait(TimeSpan.FromSeconds(30)))
        )
            throw new InvalidOperationException("The net is torn");
        if (settings.Kind == Trouble.FailGate)
            context.Report(new Finding(Severity.Failure, "gate", "too low."));
        while (settings.Kind == Trouble.Hang && File.Exists("hold"))
            Thread.Sleep(20);
    }
}

internal sealed class GatherStage : Stage<NoSettings>
{
    public override StageInfo Info { get; } =
        new("test.gather", "Lists the first value of each stage.")
        {
            Inputs = [Port.Gather("parts", "Stages.", "values")],
            Outputs = [new("parts", "A row for each.")],
        };

    protected override void Run(NoSettings settings, IStageContext context) =>
        context.Write(
            "parts",
            Table.From(
                context
                    .Gathered("parts")
                    .Select(part => new Part(part.Id, part.Tables.Rows<ValueRow>("values")[0].Value))
            )
        );

    private sealed record Part(string Id, double Value);
}
