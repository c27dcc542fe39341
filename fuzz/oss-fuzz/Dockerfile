FROM gcr.io/oss-fuzz-base/base-builder-go
RUN git clone --depth 1 https://github.com/assay/assay $SRC/assay
WORKDIR $SRC/assay
COPY build.sh $SRC/
