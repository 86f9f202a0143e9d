export * from "@sdproj/openblas";
