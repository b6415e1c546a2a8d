using Microsoft.Playwright;

namespace Pipeline.Tests.Support;

/// <summary>Chromium, with a record of what its page asks for and does.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Requests { get; } = [];

    /// <summary>Dialogs and console errors, among them whatever the page's policy blocked.</summary>
    public List<string> Complaints { get; } = [];

    public static async Task<Browser> Start()
    {
        var chromium = Tools.Find("chromium");
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic"] }
        );
        var started = new Browser(playwright, browser, await browser.NewPageAsync());
        started.Page.Request += (_, request) => started.Requests.Add(request.Url);
        started.Page.Console += (_, message) => started.Complaints.Add(message.Text);
        started.Page.Dialog += (_, dialog) =>
        {
            started.Complaints.Add(dialog.Message);
            _ = dialog.DismissAsync();
        };
        return started;
    }

    public async Task Open(string path)
    {
        Requests.Clear();
        await page.GotoAsync(new Uri(path).AbsoluteUri);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
