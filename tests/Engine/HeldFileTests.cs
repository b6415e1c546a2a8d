using CsCheck;
using Pipeline.Engine;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Engine;

/// <summary>Files that another program has open. tests/Platforms has the same under Windows' own rules.</summary>
public sealed class HeldFileTests : IDisposable
{
    /// <summary>From Microsoft's list of system error codes: a sharing violation, a lock, and their kin.</summary>
    private static readonly int[] HoldCodes = [32, 33, 145, 303, 1224];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_hold_of_under_ten_seconds_is_outlasted_promptly() =>
        Gen.Select(Property.OneOf(HoldCodes), Gen.Double[0, 10])
            .Holds(
                hold =>
                {
                    var (code, seconds) = hold;
                    var file = new HeldFile(WindowsError(code), seconds);

                    Assert.Equal("content", file.Read());
                    Assert.InRange(file.SecondsWaited, seconds, seconds + 0.2);
                },
                cases: 40
            );

    [Fact]
    public void A_longer_hold_ends_in_a_message_that_names_the_file() =>
        Gen.Select(Property.OneOf(HoldCodes), Gen.Double[11, 1e6])
            .Holds(
                hold =>
                {
                    var (code, seconds) = hold;
                    var file = new HeldFile(WindowsError(code), seconds);

                    var fault = Assert.Throws<FileHeldException>(file.Read);

                    Assert.StartsWith("index.html: another program has this open. Close it", fault.Message);
                    Assert.Equal(ExitCode.StageFailed, fault.ExitCode);
                    Assert.InRange(file.SecondsWaited, 10, 11);
                },
                cases: 20
            );

    [Theory]
    [InlineData(2)] // There is no such file.
    [InlineData(112)] // The disk is full.
    public void Other_faults_are_not_waited_for(int code)
    {
        var file = new HeldFile(WindowsError(code), heldSeconds: 5);

        Assert.Throws<IOException>(file.Read);
        Assert.Equal(0, file.SecondsWaited);
    }

    [Fact]
    public async Task A_manifest_that_another_program_has_to_itself_for_a_moment_is_not_taken_for_damaged()
    {
        var runId = space.RunText("stages: { a: { uses: test.add } }").Succeeded().Manifest.RunId;

        Task<Pipeline.Engine.Manifests.Manifest> reading;
        using (File.Open(space.Store.ManifestPath(runId), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            reading = Task.Run(() => new RunHistory(space.Store).TryRead(runId));
            await Task.Delay(TimeSpan.FromMilliseconds(200));
        }

        Assert.Equal(runId, (await reading).RunId);
    }

    private static IOException WindowsError(int code) => new("The library's text.", unchecked((int)0x80070000) | code);

    /// <summary>A file that refuses to be read until some time has passed on a clock of its own.</summary>
    private sealed class HeldFile(IOException refusal, double heldSeconds)
    {
        public double SecondsWaited { get; private set; }

        public string Read()
        {
            var patience = Patience.Usual with { Sleep = pause => SecondsWaited += pause.TotalSeconds };
            return patience.Outlast("index.html", () => SecondsWaited < heldSeconds ? throw refusal : "content");
        }
    }
}
