using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using InfraTwin.Client;
using InfraTwin.Silo.Hosting;

namespace InfraTwin.Tests.Cluster;

public sealed class TlsTests(Azurite azurite)
{
    [Fact]
    public async Task A_silo_talks_only_to_those_that_its_authority_has_signed_and_serves_https()
    {
        using var temp = new TempFolder();
        var (own, foreign) = (Issue(temp, "own"), Issue(temp, "foreign"));
        await using var silo = await TestServer.Start(await azurite.Connection(), settings =>
        {
            var tls = settings.Cluster.Tls;
            (tls.Certificate, tls.Key, tls.Authority) = (own.Certificate, own.Key, own.Authority);
        });

        (silo.Settings.Urls, silo.Settings.Https.Certificate, silo.Settings.Https.Key) = ("https://127.0.0.1:0", own.Certificate, own.Key);
        await using var gateway = await Server.Start(silo.Settings, isGateway: true, services => services.RemoveLogs());
        using var expected = Certificates.Load(own);
        var pinned = new SocketsHttpHandler
        {
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => expected.Equals(shown) },
        };
        await using var client = new TwinClient(gateway.Address, handler: pinned);
        Assert.Empty(await client.ListSchedulesAsync());

        // Orleans greets a peer that it accepts, and hangs up on any other.
        async Task<bool> IsGreeted(ClusterTlsSettings? identity)
        {
            using var socket = new TcpClient("127.0.0.1", silo.Settings.Cluster.SiloPort);
            await using var stream = new SslStream(socket.GetStream());
            return await Record.ExceptionAsync(async () =>
            {
                await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
                {
                    TargetHost = "infratwin",
                    ApplicationProtocols = [new("Orleans1")],
                    ClientCertificates = identity is null ? null : [Certificates.Load(identity)],
                    RemoteCertificateValidationCallback = (_, shown, _, _) => expected.Equals(shown),
                });
                await stream.ReadExactlyAsync(new byte[1]);
            }) is null;
        }

        Assert.Equal((true, false, false), (await IsGreeted(own), await IsGreeted(foreign), await IsGreeted(null)));
    }

    private static ClusterTlsSettings Issue(TempFolder temp, string name)
    {
        using ECDsa signer = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var request = new CertificateRequest($"CN={name} authority", signer, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, to);
        using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).Create(authority, from, to, [1]);
        File.WriteAllText(temp[$"{name}-ca.pem"], authority.ExportCertificatePem());
        File.WriteAllText(temp[$"{name}.pem"], certificate.ExportCertificatePem());
        File.WriteAllText(temp[$"{name}.key"], key.ExportPkcs8PrivateKeyPem());
        return new() { Authority = temp[$"{name}-ca.pem"], Certificate = temp[$"{name}.pem"], Key = temp[$"{name}.key"] };
    }
}
