namespace Pipeline.Tests.Host;

public sealed class SameBitsTests : IDisposable
{
    private static readonly string[] Machines =
    [
        "DOTNET_MaxVectorTBitWidth=512", "DOTNET_EnableAVX512=0", "DOTNET_EnableAVX2=0", "DOTNET_EnableHWIntrinsic=0", "GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-AVX2",
    ];

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("sedar17", "filter.particles=6001 filter.draws=200 posterior.particles=21 posterior.max_draws=100 posterior.draws=50 projections.simulations=20")]
    [InlineData("ssra-simulation", "filter.particles=3000 filter.draws=200 filter.resampling=multinomial posterior.particles=16 posterior.max_draws=100")]
    [InlineData("escapement", "posterior.warmup=60 posterior.draws=40 posterior.thin=1 posterior.max_draws=60 separate.bootstrap=100 separate.starts=2 curves.draws=10 checks.max_rhat=null checks.min_ess=null")]
    [InlineData("coho", "cohorts.starts=1 cohorts.profile=false cohorts.interval=hessian hyper.chains=2 hyper.warmup=0 hyper.draws=100 posterior.chains=2 posterior.warmup=30 posterior.draws=20 "
        + "posterior.max_draws=20 checks.max_rhat=null checks.min_ess=null plans.simulations=20")]
    [InlineData("depensation", "profiles.cells=25 fits.starts=1 checks.replicates=1")]
    public void The_result_is_the_same_on_any_threads_vectors_or_C_library(string pipeline, string settings)
    {
        string[] run = ["run", pipeline, "--json", "--no-cache", .. settings.Split(' ').SelectMany(setting => new[] { "--set", setting })];
        var command = new Command(space.Folder);
        var expected = command.Run([.. run, "--threads", "4"]).ResultHash;

        Assert.Equal(expected, command.Run([.. run, "--threads", "1"]).ResultHash);
        Assert.All(Machines, machine => Assert.Equal(expected, (command with { Environment = [machine] }).Run(run).ResultHash));
        Assert.NotEqual(expected, command.Run([.. run, "--seed", "1"]).ResultHash);
    }

    [Fact]
    public void A_moved_copy_of_the_program_pipeline_and_store_gives_the_same_result()
    {
        string[] run = ["run", "sedar17", "--json", "--until", "filter", "--set", "filter.particles=3000"];
        var expected = new Command(space.Folder).Run(run).ResultHash;
        using var moved = new Workspace();
        moved.CopyIn(space.Folder, "på flytt");
        moved.CopyIn(Repository.Built("Host"), "program");
        var command = new Command(moved.PathOf("på flytt")) { Program = moved.PathOf("program/pipeline.dll"), Environment = ["LC_ALL=de_DE.UTF-8", "TZ=Asia/Tokyo"] };

        command.Run("verify", "latest").Expect(0);
        Assert.Empty(command.Run(run).Ran);
        Assert.Equal(expected, command.Run([.. run, "--no-cache"]).ResultHash);
    }
}
