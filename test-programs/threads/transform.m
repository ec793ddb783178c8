total = 0; % @begin
fftw("threads", 2);
for amount = 1:3
  spectrum = fft2(amount * ones(256));
  total += real(spectrum(1)); % @note
end
printf("%d\n", total);
