# From the repository's root: docker build -f k8s/Dockerfile -t infratwin .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# Only the build needs Node.js, for the portal.
COPY --from=node:22-slim /usr/local /usr/local
WORKDIR /src
COPY . .
RUN dotnet publish client -c Release -o /app

# No shell and no package manager. The "extra" variant has the time zones that schedules need.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
COPY --from=build /app /app
# The Urls setting alone says where the API listens.
ENV ASPNETCORE_HTTP_PORTS=""
# The base image's "app" user, by number, because Kubernetes cannot tell from a name that it is not root.
USER 1654:1654
EXPOSE 8080 11111 30000
ENTRYPOINT ["dotnet", "/app/infratwin.dll"]
CMD ["--help"]
