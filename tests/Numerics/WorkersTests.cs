using Pipeline.Numerics.Threading;

namespace Pipeline.Tests.Numerics;

public class WorkersTests
{
    [Fact]
    public void Every_piece_runs_once_and_threads_are_given_back()
    {
        using var spare = new SemaphoreSlim(3);
        var workers = new Workers(spare, CancellationToken.None);

        var sums = workers.Map(50, i => workers.Map(100, j => i * 100 + j).Sum());

        Assert.Equal(4999 * 5000 / 2, sums.Sum());
        Assert.Equal(3, spare.CurrentCount);
    }

    [Fact]
    public void The_lowest_failing_piece_is_reported()
    {
        using var spare = new SemaphoreSlim(3);

        var fault = Assert.Throws<InvalidOperationException>(() =>
            new Workers(spare, CancellationToken.None).For(100, i =>
            {
                Thread.Sleep(i == 10 ? 100 : 0);
                if (i >= 10)
                    throw new InvalidOperationException($"{i}");
            })
        );

        Assert.Equal("10", fault.Message);
    }

    [Fact]
    public void Cancellation_stops_the_remaining_pieces()
    {
        using var source = new CancellationTokenSource();
        var done = 0;

        Assert.Throws<OperationCanceledException>(() => new Workers(null, source.Token).For(100, _ =>
            {
                done++;
                source.Cancel();
            }));
        Assert.Equal(1, done);
    }
}
