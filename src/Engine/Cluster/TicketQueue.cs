using System.Collections.Concurrent;
using Pipeline.Engine.Running;

namespace Pipeline.Engine.Cluster;

/// <summary>
/// The tickets that have no answer yet. Each is either waiting to be submitted, or active on the cluster. Any thread
/// may call <see cref="Add"/>. All the rest is for the one thread that watches the cluster, while it lives.
/// </summary>
internal sealed class TicketQueue(IRunObserver observer)
{
    private const int MostAttempts = 3;

    private readonly ConcurrentQueue<Ticket> waiting = new();
    private readonly List<Ticket> active = [];

    public int ActiveCount => active.Count;

    public void Add(Ticket ticket) => waiting.Enqueue(ticket);

    /// <summary>A copy of the list of active tickets, which stays as it is while they are ended one by one.</summary>
    public List<Ticket> Active() => [.. active];

    /// <summary>Makes waiting tickets active until so many are, and returns them to be submitted.</summary>
    public List<Ticket> Activate(int mostActive)
    {
        var taken = TakeWaiting(mostActive - active.Count);
        active.AddRange(taken);
        return taken;
    }

    public void Finish(Ticket ticket, JobAnswer answer)
    {
        active.Remove(ticket);
        ticket.Answer.TrySetResult(answer);
    }

    public void Fail(Ticket ticket, string message)
    {
        var stage = ticket.Stage;
        Finish(ticket, JobAnswer.Failure($"{stage.At}: stage '{stage.Id}'", message));
    }

    /// <summary>Fails every ticket, whether active or waiting.</summary>
    public void FailAll(string message)
    {
        List<Ticket> all = [.. active, .. TakeWaiting(int.MaxValue)];
        foreach (var ticket in all)
            Fail(ticket, message);
    }

    /// <summary>Puts a ticket back to wait after a failed attempt, or fails it if that was its last.</summary>
    /// <param name="mishap">What went wrong, as the start of a sentence.</param>
    /// <param name="remedy">What the user should do, which is said only after the last attempt.</param>
    public void Retry(Ticket ticket, string mishap, string remedy)
    {
        ticket.FailedAttempts++;
        if (ticket.FailedAttempts >= MostAttempts)
        {
            Fail(ticket, $"{mishap}, at the last of {MostAttempts} attempts. {remedy}");
            return;
        }

        observer.Say($"{ticket.Stage.Id}: {mishap}, and is sent again.");
        PutBack(ticket);
    }

    /// <summary>Puts a ticket back to wait, and counts no attempt against it.</summary>
    public void PutBack(Ticket ticket)
    {
        active.Remove(ticket);
        waiting.Enqueue(ticket);
    }

    private List<Ticket> TakeWaiting(int most)
    {
        var taken = new List<Ticket>();
        while (taken.Count < most && waiting.TryDequeue(out var ticket))
            taken.Add(ticket);
        return taken;
    }
}
