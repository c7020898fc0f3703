using InfraTwin.Scans;

namespace InfraTwin.Tests.Scans;

public class AheadTests
{
    [Fact]
    public void Results_keep_their_order_though_the_first_waits_for_the_second()
    {
        using var second = new ManualResetEventSlim();
        var results = Enumerable.Range(0, 30).SelectAhead(i =>
        {
            if (i == 1)
            {
                second.Set();
            }

            return second.Wait(TimeSpan.FromSeconds(30)) ? i : -1;
        });
        Assert.Equal(Enumerable.Range(0, 30), results);
    }

    [Fact]
    public void A_failure_comes_out_as_it_is_and_leaves_nothing_running()
    {
        var (begun, ended) = (0, 0);
        var results = Enumerable.Range(0, 1000).SelectAhead(i =>
        {
            Interlocked.Increment(ref begun);
            Thread.Sleep(i == 0 ? 0 : 20);
            Interlocked.Increment(ref ended);
            return i == 0 ? throw new FileNotFoundException() : i;
        });
        Assert.Throws<FileNotFoundException>(() => results.ToList());
        Assert.InRange(begun, 2, 10);
        Assert.Equal(begun, ended);
    }
}
