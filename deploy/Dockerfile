# Build from the top of the repository: docker build --file deploy/Dockerfile .
# The image holds no database, so it needs ConnectionStrings__Postgres.

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/PolicyAdmin.Host --configuration Release --output /app -p:RestoreLockedMode=true

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER $APP_UID
WORKDIR /home/app
EXPOSE 8080
# The image has no curl, but bash can send this simple HTTP request.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["policyadmin"]
CMD ["serve", "--urls", "http://0.0.0.0:8080"]
