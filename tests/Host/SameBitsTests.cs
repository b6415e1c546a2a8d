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
    [InlineData("sedar17")]
    [InlineData("ssra-simulation")]
    [InlineData("escapement")]
    [InlineData("coho")]
    [InlineData("depensation")]
    public void The_result_is_the_same_on_any_threads_vectors_or_C_library(string pipeline)
    {
        string[] run = ["run", pipeline, "--json", "--no-cache", .. Examples.Flags(Examples.Quick(pipeline))];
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
