FROM gcr.io/oss-fuzz-base/base-builder-go
COPY . $SRC/assay
WORKDIR $SRC/assay
COPY .clusterfuzzlite/build.sh $SRC/
