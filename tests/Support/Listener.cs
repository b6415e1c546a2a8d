using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Pipeline.Tests.Support;

/// <summary>A webhook on loopback.</summary>
internal sealed class Listener : IDisposable
{
    private readonly HttpListener http = new();

    /// <param name="answers">The status of each request in turn, with 0 for silence. After them it is 200.</param>
    public Listener(params int[] answers)
    {
        var root = $"http://127.0.0.1:{FreePort()}/";
        Url = root + "s3cret-token";
        http.Prefixes.Add(root);
        http.Start();
        _ = Serve(answers);
    }

    public string Url { get; }

    public ConcurrentQueue<JsonNode> Posts { get; } = new();

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose() => http.Close();

    private async Task Serve(int[] answers)
    {
        for (var i = 0; ; i++)
        {
            var context = await http.GetContextAsync().ConfigureAwait(false);
            Posts.Enqueue(await JsonNode.ParseAsync(context.Request.InputStream).ConfigureAwait(false));
            if (i >= answers.Length || answers[i] > 0)
            {
                context.Response.StatusCode = i < answers.Length ? answers[i] : 200;
                context.Response.Close();
            }
        }
    }
}
