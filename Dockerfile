FROM debian:bookworm-slim AS build
WORKDIR /src
COPY scripts/install-deps scripts/packages.txt scripts/
RUN scripts/install-deps build
COPY . .
RUN cmake -S . -B /build -G Ninja -DBUILD_TESTING=OFF \
 && cmake --build /build \
 && cpack --config /build/CPackConfig.cmake -B /package

FROM debian:bookworm-slim
# The package names the libraries that it needs.
COPY --from=build /package/*.deb /tmp/
RUN apt-get update \
 && apt-get install -y --no-install-recommends /tmp/*.deb \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /tmp/*.deb \
 && install -d -o 65532 -g 65532 /data
LABEL org.opencontainers.image.licenses=GPL-3.0-or-later
USER 65532:65532
# A published port reaches the container's network interface, not its loopback.
ENV AERD_HOST=0.0.0.0 AERD_DB=/data/aerd.db
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["aerd", "health"]
ENTRYPOINT ["aerd"]
CMD ["serve"]
