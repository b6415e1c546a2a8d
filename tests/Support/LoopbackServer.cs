using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Pipeline.Tests.Support;

/// <summary>A request's first line and its headers, and when it came.</summary>
internal sealed record WebCall(string Path, Dictionary<string, string> Headers, TimeSpan Time)
{
    public string this[string header] => Headers.GetValueOrDefault(header);
}

/// <summary>
/// A web server on loopback that sends whatever bytes it is told to, so that it can break HTTP's rules.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentBag<TcpClient> clients = [];

    /// <param name="answers">One for each request in turn. The last is repeated.</param>
    public LoopbackServer(params string[] answers)
    {
        Answer = _ => answers[Math.Min(Calls.Count, answers.Length) - 1];
        listener.Start();
        Url = $"http://127.0.0.1:{((IPEndPoint)listener.LocalEndpoint).Port}";
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Url { get; }

    /// <summary>The whole answer to a request, or null to say nothing and keep the connection open.</summary>
    public Func<WebCall, string> Answer { get; set; }

    public ConcurrentQueue<WebCall> Calls { get; } = new();

    public static string Reply(int status, string body = "", params string[] headers)
    {
        string[] all = [$"Content-Length: {Encoding.UTF8.GetByteCount(body)}", "Connection: close", .. headers];
        return $"HTTP/1.1 {status} Status\r\n{string.Join("\r\n", all)}\r\n\r\n{body}";
    }

    public void Dispose()
    {
        listener.Dispose();
        foreach (var client in clients)
            client.Dispose();
    }

    private void Serve()
    {
        try
        {
            while (true)
                Respond(listener.AcceptTcpClient());
        }
        catch (Exception fault) when (fault is SocketException or InvalidOperationException or IOException)
        {
            // The test has ended.
        }
    }

    private void Respond(TcpClient client)
    {
        clients.Add(client);
        using var reader = new StreamReader(client.GetStream(), leaveOpen: true);
        var path = reader.ReadLine()?.Split(' ')[1];
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (var line = reader.ReadLine(); !string.IsNullOrEmpty(line); line = reader.ReadLine())
            headers[line.Split(':')[0]] = line.Split(':', 2)[1].Trim();

        var call = new WebCall(path, headers, clock.Elapsed);
        Calls.Enqueue(call);
        if (Answer(call) is not { } answer)
            return;

        client.GetStream().Write(Encoding.UTF8.GetBytes(answer));
        client.Close();
    }
}
