FROM debian:bookworm-slim AS build
WORKDIR /src
COPY scripts/install-deps scripts/packages.txt scripts/
RUN scripts/install-deps build
COPY . .
RUN cmake -S . -B /build -G Ninja -DBUILD_TESTING=OFF \
 && cmake --build /build --target aerd \
 && strip /build/aerd

FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends \
      libgsl27 libglpk40 libmuparser2v5 libjansson4 libmicrohttpd12 \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /build/aerd /usr/bin/aerd
COPY LICENSE /usr/share/doc/aerd/LICENSE
# Fails the build if a library is missing from the list above.
RUN aerd --version
LABEL org.opencontainers.image.licenses=GPL-3.0-or-later
USER 65532:65532
# A published port reaches the container's network interface, not its loopback.
ENV AERD_HOST=0.0.0.0
EXPOSE 8080
ENTRYPOINT ["aerd"]
CMD ["serve"]
