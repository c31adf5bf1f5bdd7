using System.Collections.Concurrent;
using PuppeteerSharp;

namespace EcoSweep.Reports.Tests;

/// <summary>One headless Chromium for the tests of a class: the one that CHROMIUM names, or else the first on PATH.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const int Patience = 180_000;

    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
    ];

    private IBrowser _browser;

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }
    }

    internal async Task<Tab> OpenAsync(Uri address, int width)
    {
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM")
                ?? Programs.Require("chromium", "chromium-browser", "google-chrome"),
            // Chromium refuses to start as root with its sandbox on.
            Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
            Timeout = Patience,
        });
        var tab = new Tab(await _browser.NewPageAsync());
        tab.Page.DefaultTimeout = Patience;
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await tab.Page.GoToAsync(address.AbsoluteUri, Patience);
        return tab;
    }
}

/// <summary>A page, with what it has logged and asked for.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private const string FindLayoutFaults = """
        () => {
          const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
          for (const svg of document.querySelectorAll("figure .scroll > svg")) {
            const frame = svg.getBoundingClientRect();
            const texts = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
            texts.forEach(([text, box], index) => {
              if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom) {
                faults.push(`clipped: ${text}`);
              }
              for (const [other, next] of texts.slice(index + 1)) {
                const across = Math.min(box.right, next.right) - Math.max(box.left, next.left);
                const down = Math.min(box.bottom, next.bottom) - Math.max(box.top, next.top);
                if (across > 2 && down > 2) faults.push(`overlap: ${text} and ${other}`);
              }
            });
          }
          return faults;
        }
        """;

    private readonly ConcurrentQueue<string> _complaints = [];
    private readonly ConcurrentQueue<string> _requests = [];

    public Tab(IPage page)
    {
        Page = page;
        page.Console += (_, entry) => _complaints.Enqueue(entry.Message.Text);
        page.PageError += (_, error) => _complaints.Enqueue(error.Message);
        page.Request += (_, request) => _requests.Enqueue(request.Request.Url);
    }

    public IPage Page { get; }

    /// <summary>All that the console shows.</summary>
    public IEnumerable<string> Complaints => _complaints;

    public IEnumerable<string> Requests => _requests.Where(address => !address.StartsWith("data:", StringComparison.Ordinal));

    /// <summary>Text in figures that is cut off or overlaps, and a page that is wider than its window.</summary>
    public Task<string[]> LayoutFaultsAsync() => Page.EvaluateFunctionAsync<string[]>(FindLayoutFaults);

    public Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            "(selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent)", selector);

    public Task ShowsAsync(string text) =>
        Page.WaitForFunctionAsync(
            "(text) => document.body.innerText.includes(text)", new WaitForFunctionOptions { PollingInterval = 100 }, text);

    public ValueTask DisposeAsync() => Page.DisposeAsync();
}
