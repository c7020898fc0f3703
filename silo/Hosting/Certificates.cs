using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using InfraTwin.Scans;
using Orleans.Connections.Security;

namespace InfraTwin.Silo.Hosting;

internal static class Certificates
{
    public static X509Certificate2 Load(CertificateSettings files) => Explained(files.Certificate!, () =>
    {
        // Windows' TLS cannot use a key that was never in a PKCS #12 container.
        using var pem = X509Certificate2.CreateFromPemFile(files.Certificate!, files.Key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    });

    /// <summary>
    /// Both ends show a certificate of the cluster's authority. Names are not checked, because silos know each other by address.
    /// </summary>
    public static Action<TlsOptions> Mutual(ClusterTlsSettings files)
    {
        var (own, authorities) = (Load(files), new X509Certificate2Collection());
        Explained(files.Authority!, () =>
        {
            authorities.ImportFromPemFile(files.Authority!);
            return authorities.Count > 0 ? true : throw new CryptographicException("it holds no certificate");
        });
        return tls =>
        {
            (tls.LocalCertificate, tls.ClientCertificateMode) = (own, RemoteCertificateMode.RequireCertificate);
            tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "infratwin";
            tls.RemoteCertificateValidation = (certificate, _, _) =>
            {
                using var chain = new X509Chain();
                chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
                (chain.ChainPolicy.TrustMode, chain.ChainPolicy.RevocationMode) = (
                    X509ChainTrustMode.CustomRootTrust,
                    X509RevocationMode.NoCheck);
                chain.ChainPolicy.DisableCertificateDownloads = true;
                return chain.Build(certificate);
            };
        };
    }

    private static T Explained<T>(string file, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception fault) when (fault is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                file,
                $"the certificate cannot be loaded ({fault.Message.TrimEnd('.')})",
                "Give it and its key as PEM files");
        }
    }
}
